from django.utils import timezone
from rapidsms.contrib.handlers import PatternHandler

from benchmarks.dawn.rapidsms_site.models import Reading


class StoreReading(PatternHandler):
    pattern = r"V (\S+) PV (\S+) GEN (\S+) AC (\S+) DC (\S+)"

    def handle(self, *values: str) -> None:
        named = dict(zip(("volts", "pv", "gen", "ac", "dc"), values, strict=True))
        Reading.objects.create(connection=self.msg.connections[0], day=timezone.localdate(), **named)
