#!/usr/bin/env python3
"""Times the crop of a large GeoTIFF, and measures its memory. It needs the program gdal_create."""
import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LAYOUTS: dict[str, list[str]] = {"strips": [], "compressed tiles": ["TILED=YES", "COMPRESS=DEFLATE", "ZLEVEL=1"]}


def create(path: Path, side: int, options: list[str]) -> None:
    """A level bed of single-precision values in UTM, with cells of 10 m."""
    subprocess.run(["gdal_create", "-q", "-outsize", str(side), str(side), "-ot", "Float32", "-burn", "-100",
                    "-a_srs", "EPSG:32633", "-a_ullr", "450000", str(4000000 + 10 * side), str(450000 + 10 * side),
                    "4000000", *(word for option in options for word in ("-co", option)), str(path)], check=True)


def measure(program: Path, path: Path, crop: int) -> tuple[float, float]:
    """The seconds and the megabytes of a dry run on 256 x 256 points."""
    start = time.perf_counter()
    process = subprocess.Popen([str(program), "run", "-sgn_depth_file", str(path), "-sgn_n", "256,256",
                                "-sgn_depth_crop", f"450000,{450000 + 10 * crop},4000000,{4000000 + 10 * crop}",
                                "-sgn_dry_run", "-ts_max_time", "1"], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit("The run failed.")
    return time.perf_counter() - start, usage.ru_maxrss * 1.024e-3


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sgn", type=Path, default=ROOT / "build" / "sgn", metavar="PATH", help="the program")
    parser.add_argument("--side", type=int, default=10000, help="the file's points along each axis")
    arguments = parser.parse_args()
    print("| Layout | Points in the crop | Seconds | MB |\n|---|---|---|---|")
    for layout, options in LAYOUTS.items():
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "bed.tif"
            create(path, arguments.side, options)
            for crop in (arguments.side // 10, arguments.side // 2):
                seconds, megabytes = measure(arguments.sgn, path, crop)
                print(f"| {layout} | {crop} × {crop} | {seconds:.1f} | {megabytes:.0f} |")


if __name__ == "__main__":
    main()
