"""`hydrostats-dashboard [streamlit flags]`: start the dashboard from any folder."""

import os
import sys

from .server import SITE


def main() -> None:
    # The matrices are tiny, so threads of a linear-algebra library would only spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from streamlit.web.cli import main as streamlit

    streamlit(["run", str(SITE / "app.py"), *sys.argv[1:]], prog_name="streamlit")


if __name__ == "__main__":
    main()
