import re
import shlex
import shutil
import subprocess

import pytest
from hypothesis import given
from hypothesis import strategies as st

from slugcorr.report.shell import command_lines

AWKWARD = [
    '2"',
    "BH$1.csv",
    "C:\\my logs\\",
    "a&b|c",
    "50%PATH%",
    "k,ss",
    "it's",
    "",
    "1e-5",
    "`x`",
]
WORDS = st.lists(st.text("ab \\\"%&^$',", max_size=6), min_size=1, max_size=4)


def as_a_program_reads(line):
    """The rules of Microsoft's "Parsing C command-line arguments"."""
    words, quoted, word = [], False, None
    while line:
        slashes = re.match(r'(\\*)"', line)
        if slashes:
            count, line = len(slashes[1]), line[slashes.end() :]
            word = (word or "") + "\\" * (count // 2)
            if count % 2 or (quoted and line.startswith('"')):
                word, line = word + '"', line[1 - count % 2 :]
            else:
                quoted = not quoted
        elif line[0] == " " and not quoted:
            words, word, line = words + [word] * (word is not None), None, line[1:]
        else:
            word, line = (word or "") + line[0], line[1:]
    return words + [word] * (word is not None)


def as_cmd_passes_on(line):
    """Outside quotes a caret escapes, and & or | would end the command. No % may be bare."""
    parts = line.split('"')
    assert not any(re.search(r"[&|<>]|(?<!\^)%", part) for part in parts[::2])
    assert not any("%" in part for part in parts[1::2])
    parts[::2] = [re.sub(r"\^(.)", r"\1", part) for part in parts[::2]]
    return '"'.join(parts)


@given(WORDS | st.just(AWKWARD))
def test_the_command_prompt_passes_every_word_on(words):
    line = command_lines(words, windows=True)["Command Prompt"]
    assert as_a_program_reads(as_cmd_passes_on(line)) == ["slugcorr", *words]


@given(WORDS | st.just(AWKWARD))
def test_powershell_passes_every_word_on(words):
    line = command_lines(words, windows=True)["PowerShell"].removeprefix("slugcorr ")
    if line.startswith("--% "):
        assert as_a_program_reads(line[4:]) == words
    else:
        found = re.findall(r"'((?:[^']|'')*)'|([\w\\./-]+)", line)
        assert [quoted.replace("''", "'") or bare for quoted, bare in found] == words


@pytest.mark.skipif(not shutil.which("sh"), reason="needs a POSIX shell")
def test_a_real_shell_passes_every_word_on():
    line = command_lines(AWKWARD, windows=False)["Shell"].replace("slugcorr", r"printf '%s\n'")
    assert subprocess.check_output(["sh", "-c", line], text=True).splitlines() == AWKWARD
    assert shlex.split(line)[2:] == AWKWARD
