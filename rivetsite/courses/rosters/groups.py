"""Finds the names of groups in cells, in rows that head a section, and in the names of sheets."""

import re
from collections.abc import Sequence

from rivetsite.accounts.models import fold

MOST_OF_ONE_STUDENT = 20
_CODE = re.compile(r"(?=.*\d)(?:\d{0,4}-?[^\W\d]{1,8}[-–/ ]?\d[\w./–-]{0,12}|\d{3,}[\w./–-]{0,12}|\d{1,2}-?[^\W\d]+)")
_TITLE = re.compile(
    r"(?<![\w-])(?:групп[аы]|гр\.|group|section)\s*:?\s*(?:№|no\.)?\s*[«\"“]?"
    r"((?-i:[A-ZА-Я]{1,6} )?[\w./–-]*\d[\w./–-]*|(?-i:[A-ZА-Я])\b(?!\.))",
    re.IGNORECASE,
)
_NOT_A_GROUP = re.compile(
    r"(?:лист|sheet|table|таблица|page|страница|стр|lab|лаб\w*|лр|семестр|term|week|неделя|вариант|подгруппа|список"
    r"|итого|всего|total|ведомость)[ .-]*\d.*"
    r"|\d+[ -]*(?:й )?(?:курс|семестр|подгруппа|year|чел\w*)|20\d\d(?:[-/–.]\d+)*"
)


def is_group_code(text: str) -> bool:
    return bool(_CODE.fullmatch(text)) and not _NOT_A_GROUP.fullmatch(fold(text))


def group_in_title(cells: Sequence[str]) -> str:
    """«Группа МС-21», «Список группы МС-21, 2 курс» or «МС-21» alone."""
    text = " ".join(dict.fromkeys(filter(None, cells)))
    if found := _TITLE.search(text):
        return "" if re.match(r"итог|всего|total|староста|куратор", fold(text)) else found[1].rstrip(".")
    code = re.sub(r"(?i):$| группа:?$", "", text)
    is_word_and_number = code.istitle() and " " in code
    return code if is_group_code(code) and not is_word_and_number else ""


def groups_in_cell(cell: str) -> list[str]:
    """Moodle parts a student's groups with commas, and Canvas puts "and" before the last."""
    parts = re.split(r"[,;] (?:and )?|(?<=\d)[,;](?=[^\W\d])", cell)
    if len(pair := re.split(" and | и ", parts[-1])) == 2 and all(re.search(r"\d|\b[A-Z]$", each) for each in pair):
        parts[-1:] = pair
    named = [part.strip() for part in parts if len(parts) == 1 or not re.fullmatch(r"\d+ курс", part)]
    return list(dict.fromkeys(filter(None, named)))[:MOST_OF_ONE_STUDENT]
