import io

from PIL import Image

from rivetsite.courses.pictures import store_picture
from tests.access.table import OWNER, Row


def furnish(world):
    file = io.BytesIO()
    Image.new("RGB", (8, 8), "teal").save(file, "JPEG")
    world.draft_photo = store_picture(file.getvalue())
    world.allocation.photos.create(picture_id=world.draft_photo)


ROWS = [Row("submissions:picture", OWNER, ("allocation", "draft_photo"))]
