"""The keys with which the site signs its messages to platforms."""

from collections.abc import Mapping
from datetime import timedelta
from typing import Any

from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat, PublicFormat
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from pylti1p3.registration import Registration

from rivetsite.courses.models import Department
from rivetsite.lti.models import Platform, SigningKey

STILL_PUBLISHED = timedelta(days=30)


def _new_pair() -> dict[str, bytes]:
    key = rsa.generate_private_key(public_exponent=65537, key_size=2048)
    return {
        "private_pem": key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption()),
        "public_pem": key.public_key().public_bytes(Encoding.PEM, PublicFormat.SubjectPublicKeyInfo),
    }


def current_key(department: Department) -> SigningKey:
    keys = SigningKey.objects.filter(department=department, retired_at=None)
    return keys.first() or keys.get_or_create(department=department, defaults=_new_pair())[0]


def rotate(department: Department) -> None:
    pair = _new_pair()
    with transaction.atomic():
        keys = SigningKey.objects.filter(department=department)
        keys.filter(retired_at=None).update(retired_at=timezone.now(), private_pem=b"")
        keys.exclude(pk__in=published()).delete()
        keys.get_or_create(department=department, retired_at=None, defaults=pair)


def published() -> QuerySet[SigningKey]:
    return SigningKey.objects.filter(Q(retired_at=None) | Q(retired_at__gt=timezone.now() - STILL_PUBLISHED))


def public_jwk(key: SigningKey) -> Mapping[str, Any]:
    return Registration.get_jwk(bytes(key.public_pem).decode())


def registration_of(platform: Platform) -> Registration:
    """The platform and the site's key, as the library wants them."""
    key = current_key(platform.department)
    return (
        Registration()
        .set_issuer(platform.issuer)
        .set_client_id(platform.client_id)
        .set_auth_token_url(platform.token_url)
        .set_auth_audience(platform.token_audience)
        .set_tool_private_key(bytes(key.private_pem).decode())
        .set_tool_public_key(bytes(key.public_pem).decode())
    )
