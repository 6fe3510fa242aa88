"""`python run.py [streamlit flags]` starts the dashboard; `python run.py test [pytest flags]` tests it."""

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def install(*names: str) -> None:
    """Make the environment, and install the last of these lists unless none of them has changed."""
    stamp, wanted = VENV / f"installed-{names[-1]}", b"".join((ROOT / name).read_bytes() for name in names)
    if PYTHON.exists() and stamp.exists() and stamp.read_bytes() == wanted:
        return
    print(f"Installing {names[-1]} into .venv. This is needed only once.", flush=True)
    if not PYTHON.exists() or subprocess.run([PYTHON, "-m", "pip", "-V"], capture_output=True).returncode:
        venv.create(VENV, with_pip=True, clear=True)
    if subprocess.call([PYTHON, "-m", "pip", "install", "--quiet", "-r", ROOT / names[-1]]):
        sys.exit("The installation failed: see the message above, then run this again.")
    stamp.write_bytes(wanted)


def main(flags: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this script is what an old Python meets first)
        sys.exit("Hydrostats needs Python 3.11 or newer.")
    if flags[:1] == ["test"]:
        install("requirements.txt", "requirements-dev.txt")
        command = [str(PYTHON), "-m", "pytest", *flags[1:]]
    else:
        install("requirements.txt")
        command = [str(PYTHON), "-m", "hydrodash.launcher", *flags]
    os.chdir(ROOT)
    if os.name != "nt":
        os.execv(PYTHON, command)  # so that a signal to this process stops the server
    try:
        return subprocess.call(command)
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
