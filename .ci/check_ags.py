"""Check an AGS 4 file with python-ags4, and fail if it breaks a rule of the format.

Usage: python .ci/check_ags.py FILE

python-ags4 needs an older pandas than slugcorr may have, so install it in its own environment.
"""

import sys

from python_ags4 import AGS4


def main(path: str) -> int:
    report = AGS4.check_file(path)
    faults = [
        f"{rule}, line {fault['line']}: {fault['desc']}\n"
        for rule, found in report.items()
        if rule.startswith(("AGS Format Rule", "Validator Process Error"))
        for fault in found
    ]
    sys.stdout.writelines([*faults, f"{path}: {len(faults)} errors\n"])
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
