from django.db import models


class Reading(models.Model):
    connection = models.ForeignKey("rapidsms.Connection", models.PROTECT)
    day = models.DateField()
    volts, pv, gen, ac, dc = (models.DecimalField(max_digits=9, decimal_places=2) for _ in range(5))
