import io
import zipfile

from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

SPRING = """# Жёсткость пружины

дано: F | Н | Нагрузка | 50 | 30…80
измерить: x | мм | Удлинение | 20
найти: c = F/x | Н/мм | Жёсткость
"""
FAULTY = SPRING.replace("F/x", "F/y")


def png(colour="red"):
    file = io.BytesIO()
    Image.new("RGB", (60, 40), colour).save(file, "PNG")
    return file.getvalue()


def upload(name, content):
    return SimpleUploadedFile(name, content)


def zipped(files, method=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()
