"""Help, the command line, refusals and exit statuses."""
import os
import re
import subprocess

import numpy as np
import pytest

from runs import contents

BOX = "-sgn_n 16 -sgn_length 10 -sgn_depth 1"
RUN = f"run {BOX} -ts_max_time 0.1 -sgn_output old.nc -sgn_summary old.json"
GAUGES = f"{RUN} -sgn_gauge_output old.csv"


def test_help_lists_each_command_s_own_options(sgn):
    assert all(word in sgn("--help").stdout for word in ("run", "solve", "spectrum", "Exit status"))
    options = {command: set(re.findall(r"^  (-\w+)", sgn(command, flag).stdout, re.M))
               for command, flag in (("run", "--help"), ("solve", "-h"), ("spectrum", "-help"))}
    assert all({"-sgn_n", "-sgn_depth_file", "-sgn_constraint", "-sgn_summary"} <= own for own in options.values())
    for command, option in ("run", "-sgn_restart"), ("solve", "-sgn_rhs_x"), ("spectrum", "-sgn_spectrum_all"):
        assert [name for name, own in options.items() if option in own] == [command]


def test_the_version_is_printed_once(sgn):
    assert re.fullmatch(r"sgn \d+\.\d+\.\d+\n", sgn("--version", ranks=2).stdout)


def test_formulas_may_start_with_a_minus_and_hold_spaces(sgn):
    out = sgn.run(*BOX.split(), sgn_zeta="-sin(pi*x/5) / 100", sgn_u="-pi", sgn_origin=-5, ts_max_time=0)
    assert abs(out["zeta"][0] + np.sin(np.pi * out["x"] / 5) / 100).max() < 1e-15 and out["x"][0] == -5
    assert abs(out["u"] + np.pi).max() < 1e-5


REFUSALS = [
    ("", 2, "give a command"),
    ("rnu", 2, "did you mean run?"),
    ("run missing.opts", 2, "missing.opts"),
    (f"{RUN} -sgn_gravty 1", 2, "-sgn_gravty; did you mean -sgn_gravity?"),
    ("run -sgn_n 16 -sgn_length 10 -depth 1", 2, "did you mean -sgn_depth?"),
    (f"{RUN} --sgn-gravity=1", 2, "did you mean -sgn_gravity,"),
    (f"{RUN} -ksp_rtoll 1e-3", 2, "did you mean -ksp_rtol?"),
    (f"run {BOX} -ts_max_tim 1", 2, "did you mean -ts_max_time?"),
    (f"solve {BOX} -sgn_rhs_x 1 -sgn_summary old.json -ksp_nonsense", 2, "-ksp_nonsense"),
    ("spectrum typo.opts", 2, "-ts_typ in typo.opts; did you mean -ts_type?"),
    (f"{RUN} -sgn_zeta 0.1 * x", 2, "stray word '*'"),
    (f"run {BOX} -sgn_output old.nc", 2, "-ts_max_time"),
    (f"{RUN} -ksp_rtol nan", 2, "-ksp_rtol"),
    (f"{RUN} -ksp_type gmress", 2, "-ksp_type"),
    (f"{RUN} -sgn_u x -pc_type ilu", 2, "-pc_type"),
    (f"{RUN} -log_view yes", 2, "-log_view"),
    (f"{RUN} -sgn_output_interval 1e-12", 2, "-sgn_output_interval"),
    (f"{RUN} -sgn_map_window 2,1", 2, "-sgn_map_window"),
    (f"{RUN} -sgn_gauge_x 1", 2, "-sgn_gauge_output"),
    (GAUGES, 2, "-sgn_gauge_x"),
    (f"{GAUGES} -sgn_gauge_x 1,11", 2, "11 is outside the box"),
    (f"{GAUGES} -sgn_gauge_x 1,2,3 -sgn_gauge_y 1,2 -sgn_n 8,8 -sgn_length 9,9", 2, "-sgn_gauge_y 2"),
    (f"{GAUGES} -sgn_gauge_x " + ",".join(["1"] * 10001), 2, "at most 10000"),
    (f"{RUN} -sgn_gauge_x 1 -sgn_gauge_output ./old.nc", 2, "overwrite"),
    (f"{RUN} -sgn_output new.nc -sgn_checkpoint link", 2, "overwrite"),
    ("solve case.opts -sgn_rhs_x 1 -sgn_summary case.opts", 2, "the case"),
    ("run -sgn_n 16 -sgn_depth_file old.csv -ts_max_time 1 -sgn_output old.csv", 2, "-sgn_depth_file"),
    (f"{RUN} -sgn_checkpoint nowhere/c", 4, "nowhere/c"),
    (f"{RUN} -sgn_gauge_x 1 -sgn_gauge_output .", 4, "directory"),
    (f"{RUN} -sgn_output pipe", 4, "regular file"),
    (f"spectrum {BOX} -sgn_summary nowhere/s.json", 4, "nowhere/s.json"),
]


@pytest.mark.parametrize("ranks", [1, 2])
@pytest.mark.parametrize("words, status, expected", REFUSALS, ids=[row[2] for row in REFUSALS])
def test_refusal_is_short_and_changes_no_file(sgn, words, status, expected, ranks):
    for name in "old.nc", "old.json", "old.csv":
        (sgn.folder / name).write_text("x,depth\n0,1\n10,1\n")
    (sgn.folder / "case.opts").write_text(BOX)
    (sgn.folder / "typo.opts").write_text(BOX + "\n-ts_typ ab2\n")
    (sgn.folder / "link").symlink_to("new.nc")
    os.mkfifo(sgn.folder / "pipe")
    before = contents(sgn.folder)
    message = sgn.refuses(*words.split(), status=status, ranks=ranks)
    assert expected in message and message.count("sgn: ") == 1
    assert contents(sgn.folder) == before


def test_options_that_petsc_reads_late(sgn):
    late = "-ksp_view -ksp_converged_reason -ts_view -ts_monitor -options_left -malloc_dump -log_view :log.txt"
    result = sgn(*RUN.split(), "-sgn_u", "sin(pi*x/5)", *late.split())
    for text in "KSP Object", "Linear solve converged", "TS Object", "TS dt", "no unused options":
        assert text in result.stdout
    assert "KSPSolve" in (sgn.folder / "log.txt").read_text()
    assert not result.stderr and " bytes " not in result.stdout


def test_a_run_s_case_serves_every_command(sgn):
    (sgn.folder / "case.opts").write_text(
        f"{BOX}\n-ts_type rk\n-ts_rk_type 5dp\n-ts_rtol 1e-6\n-ts_max_time 0.1\n-sgn_output f.nc\n-sgn_gauge_x 1\n"
        "-sgn_output_interval 0.05\n-sgn_sponge_x 3,3\n-sgn_rhs_x sin(pi*x/5)\n-log_view\n")
    for words in ["solve"], ["spectrum", "-eps_view"], ["run", "-ts_type", "ab2"]:
        assert not (sgn.folder / "f.nc").exists()
        result = sgn(words[0], "case.opts", *words[1:])
        assert not result.stderr and "Summary of Stages" in result.stdout
    assert len(sgn.fields("f.nc")["time"]) == 3


def test_an_idle_option_on_the_command_line_gets_a_warning(sgn):
    warning = sgn(*RUN.split(), sgn_rhs_x=1, ts_rk_type="5dp").stderr
    assert re.fullmatch(r"sgn: warning: no effect.*: -sgn_rhs_x, -ts_rk_type\n", warning)


def test_the_order_of_overrides(sgn):
    (sgn.folder / "petscrc").write_text("-sgn_origin 7\n")
    (sgn.folder / "a.opts").write_text(f"{BOX}\n-ts_max_time 3\n")
    (sgn.folder / "b.opts").write_text("-sgn_depth 2\n-sgn_n 12\n")
    sgn.environment["PETSC_OPTIONS"] = "-ts_max_time 5 -of_another_program"
    out = sgn.run("a.opts", options_file="b.opts", sgn_n=8, ts_max_time=0)
    assert list(out["x"]) == list(np.arange(8) * 1.25) and (out["depth"] == 2).all() and list(out["time"]) == [0]


def test_a_failure_on_one_rank_ends_them_all(sgn):
    words = sgn.command(*RUN.split())
    result = subprocess.run(["mpiexec", "-q", "-n", "1", *words, ":", "-n", "1", *words, "stray"], cwd=sgn.folder,
                            env=sgn.environment, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=120)
    assert result.returncode == 2 and result.stderr.count("stray word") == 1
