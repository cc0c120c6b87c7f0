"""What an admin should know of the work that nobody watches: backups, letters and the background worker."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Self

from django.utils import timezone

from rivetsite.accounts.models import LastBackup, Letter
from rivetsite.accounts.pulse import last_beat

OLD_BACKUP = timedelta(days=2)
SILENT_WORKER = timedelta(minutes=10)


def note_backup() -> None:
    LastBackup.objects.update_or_create(pk=1, defaults={"made_at": timezone.now()})


@dataclass(frozen=True)
class Upkeep:
    backed_up_at: datetime | None
    failed_letters: int
    worker_seen_at: datetime | None

    @classmethod
    def now(cls) -> Self:
        return cls(
            LastBackup.objects.values_list("made_at", flat=True).first(),
            Letter.objects.filter(tries__gt=0).count(),
            last_beat(),
        )

    @property
    def is_backup_old(self) -> bool:
        return self.backed_up_at is not None and timezone.now() - self.backed_up_at > OLD_BACKUP

    @property
    def is_worker_silent(self) -> bool:
        return self.worker_seen_at is not None and timezone.now() - self.worker_seen_at > SILENT_WORKER
