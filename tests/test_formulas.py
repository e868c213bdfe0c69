"""A formula has the value that Python gives it, or is refused. Many formulas share a run, one at each grid point."""
import math
import random

import numpy as np
import pytest

NAMES = {**vars(math), "np": np, "math": math, "mod": np.mod, "sign": np.sign, "rint": np.rint, "where": np.where,
         "clip": np.clip, "heaviside": np.heaviside, "ln": math.log, "avg": lambda *a: sum(a) / len(a)}

PYTHON = """mod(-0.5,2); -0.5%2; 0.5%-2; fmod(-0.5,2); sin (x); -2**2; 2**-1; 2**3**2; -2**-2; 2*-3; - -2; +2; 2--1;
2**-1*4; 7//2; -7//2; 1//0.1; 7//2*2; 2*7%4; 8/2/2; 8-2-1; log(10); ln(10); log10(2); log2(3); rint(2.5); round(2.5);
round(-0.5); round(3.5); sign(0); sign(-3); int(-1.5); ceil(-1.5); floor(-1.5); 0.5 and 2; 0 or 0.25; 0.5 or 3; not 0.5;
not 1 == 2; not 0 and 0; 1 or 0 and 0; 1 + (not 0); 2 if 0.5 else 3; 1 + 2 if 0 else 3 + 4; 1 if 0 else 2 if 0 else 3;
1 if x >= 0 else sqrt(-1); 1e3; 1E-3; 1.e2; .5; 5.; 1.234; 123.456e-2; e; pi; True + True; (1<2) == (2<3);
(1<2) & (3<2); (1<2) | (3<2) & (3<2); np.exp(1); math.pi; np.maximum(1, 2); np.arctan2(1, -2); max(1, 3, 2);
min(2, 1); avg(1, 2, 6); where(0, 1, 2); clip(5, 0, 2); heaviside(0, 0.5); hypot(3, 4); erfc(1); radians(30);
pow(2, 0.5); (-2)**3; 0**0; 1 != 2; 2 >= 2; 3.141592653589793238462643383279502884197169399375105820974944592
""".split(";")
OTHERS = {"0.5&&1": 1, "0||0.25": 1, "1||0&&0": 1, "-2^2": -4, "2^3^2": 512, "2^-1": 0.5, "0.5 ? 2 : 3": 2,
          "0 ? 1 : 0 ? 2 : 3": 3, "1 ? 0 ? 4 : 5 : 6": 5, "1<2 ? 3 : 4 + 1": 3, "_pi + _e": math.pi + math.e,
          "sum(1, 2, 3)": 6}


def values(sgn, formulas):
    """The bed is the arctangent of the values, which makes it positive."""
    text = " ".join(f"x<{i + 1}?({formula}):" for i, formula in enumerate(formulas)) + "0"
    sgn("run", sgn_n=len(formulas), sgn_length=len(formulas), sgn_depth=f"2+atan({text})", sgn_dry_run=True,
        ts_max_time=0, sgn_output="bed.nc")
    return dict(zip(formulas, sgn.fields("bed.nc")["depth"] - 2))


def test_formulas_mean_what_python_reads(sgn):
    exact = {text.strip(): eval(text.strip(), {**NAMES, "x": x}) for x, text in enumerate(PYTHON)} | OTHERS
    exact = {text: math.atan(value) for text, value in exact.items()}
    assert values(sgn, list(exact)) == pytest.approx(exact, abs=1e-14)


def random_formula(rng, depth):
    """Brackets are rare, so precedence decides."""
    if not depth:
        return rng.choice(["0.", "1.", "2.", "3.", ".5", "1.25"])
    a, b, c = (random_formula(rng, rng.randrange(depth)) for _ in range(3))
    return rng.choice([f"{a}{operator}{b}" for operator in ("+", "-", "*", "/", "//", "%", "**", " and ", " or ")]
                      + [f"-{a}", f"({a})", f"(not {a})", f"({a}<{b})", f"({a} if {b} else {c})", f"max({a},{b})"])


def test_random_formulas(sgn):
    rng, exact = random.Random(1), {}
    while len(exact) < 350:
        text = random_formula(rng, 4)
        try:
            exact[text] = math.atan(eval(text))
        except (ArithmeticError, TypeError):
            pass
    assert values(sgn, list(exact)) == pytest.approx(exact, abs=1e-12)


@pytest.mark.parametrize("formula, words", [
    ("1 + (0<x<2)", "write 0<x && x<2"), ("1 == x == 2", "write 1 == x && x == 2"), ("2x", "like 2*x"),
    ("x>0 & x<2", "'&&'"), ("x/max(x)", "2 or more"), ("log(8, 2)", "1 argument"), ("1 + exp(-t)", "-sgn_uplift"),
    ("1 + lon", "no place on the globe"), ("(" * 3000 + "1" + ")" * 3000, "nested"),
], ids=lambda text: text[:16])
def test_refusals(sgn, formula, words):
    assert words in sgn.refuses("run", sgn_n=8, sgn_length=8, sgn_depth=formula, ts_max_time=0)
