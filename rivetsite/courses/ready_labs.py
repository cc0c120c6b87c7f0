"""Labs that come with the site, for a department's bank."""

from dataclasses import dataclass

from rivetsite.courses.models import Department, Lab


@dataclass(frozen=True)
class ReadyLab:
    kind: str
    number: int
    title: str
    title_en: str
    aim: str
    aim_en: str
    equipment: str
    equipment_en: str
    problems: tuple[str, ...]
    # For each variant, the typed values of each problem.
    variants: tuple[tuple[dict[str, str], ...], ...]

    def add_to(self, department: Department) -> Lab:
        facts = {name: value for name, value in vars(self).items() if name != "variants"}
        lab = department.labs.create(**facts | {"problems": list(self.problems)})
        for number, tasks in enumerate(self.variants, start=1):
            lab.variants.create(number=number, tasks=list(tasks))
        return lab


def _truss_variant(force: int, channel: str, d: int, n: int, pitch: int, thickness: int, width: int) -> dict[str, str]:
    given = {"force": force, "channel": channel, "allow_tension": 160, "allow_shear": 140, "allow_bearing": 320}
    specimen = {"d": d, "n": n, "pitch": pitch, "gusset_thickness": thickness, "gusset_width": width}
    return {key: str(value) for key, value in (given | {"holes": 3} | specimen).items()}


TRUSS_GUSSET = ReadyLab(
    kind=Lab.Kind.LAB,
    number=2,
    title="Расчёт на прочность заклёпочного соединения стержня фермы с фасонным листом",
    title_en="Strength of the riveted joint between a truss bar and a gusset plate",
    aim=(
        "Обмерить заклёпочное соединение стержня фермы с фасонным листом, определить необходимое число заклёпок "
        "и проверить, выдержат ли заклёпки, стержень и лист заданную нагрузку."
    ),
    aim_en=(
        "To measure the riveted joint between a truss bar and a gusset plate, find how many rivets it needs, "
        "and check whether the rivets, the bar and the plate can carry the given load."
    ),
    equipment="Образец заклёпочного соединения, штангенциркуль, измерительная линейка.",
    equipment_en="A specimen of the riveted joint, a vernier caliper and a ruler.",
    problems=("truss-gusset",),
    variants=(
        (_truss_variant(500, "18У", d=20, n=12, pitch=60, thickness=10, width=400),),
        (_truss_variant(640, "22У", d=20, n=12, pitch=70, thickness=14, width=400),),
        (_truss_variant(420, "16У", d=16, n=12, pitch=55, thickness=8, width=320),),
        (_truss_variant(560, "20У", d=18, n=15, pitch=65, thickness=12, width=380),),
        (_truss_variant(480, "20У", d=20, n=6, pitch=70, thickness=10, width=420),),
        (_truss_variant(780, "24У", d=22, n=12, pitch=75, thickness=12, width=520),),
    ),
)

READY_LABS = (TRUSS_GUSSET,)
