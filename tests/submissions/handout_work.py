"""A small handout with something of everything that a student fills in."""

import io

from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from rivetsite.courses.models import Handout
from tests.factories import AllocationFactory

SPRING = """# Жёсткость пружины
## Теория
Осадка растёт с нагрузкой, как на рисунке 1.
figure: coil-spring.svg | Пружина
## Опыт
given: P_max | N | Наибольшая нагрузка | 61
find: Q = 2·P_max | N | Удвоенная нагрузка
measure: d | mm | Диаметр проволоки | 2,5179 | 1…6
Проволока {d}, предел {P_max}, удвоенный {Q}.
table: Отсчёты | 3…6
  measure: P | N | Нагрузка | 11,731; 21; 31
  measure: λ | mm | Осадка | 4,9377; 9,9; 14,7 | 0…200
  require: λ > previous(λ) | Осадка должна расти.
  find: k = P/λ | N/mm | Жёсткость
  find: e = λ − mean(λ) | mm | Отклонение
end
graph: P | λ | Характеристика | line
find: c = slope(P; λ) | N/mm | Жёсткость по опыту
check: max(P) ≤ P_max | Нагрузка допустима
photo: Пружина "под грузом"
write: Источники ошибок | Что могло сдвинуть результат?
"""


def publish(department, source):
    handout = Handout.objects.create(department=department, title="Пружина", source=source)
    return handout.revisions.create(number=1, source=source).key


def hand_out(source=SPRING, **options):
    """The variant has no measured values."""
    allocation = AllocationFactory(variant__tasks=[{}], **{f"assignment__{name}": on for name, on in options.items()})
    move_to(allocation, source)
    return allocation


def move_to(allocation, source):
    assignment = allocation.assignment
    assignment.lab.problems = assignment.kept_problems = [publish(assignment.lab.department, source)]
    assignment.lab.save()
    assignment.save()


def photo(colour="teal", name="photo.jpg", size=(400, 300)):
    file = io.BytesIO()
    Image.new("RGB", size, colour).save(file, "JPEG")
    return SimpleUploadedFile(name, file.getvalue(), "image/jpeg")
