"""Capacity tests and generator services."""

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"


def upgrade() -> None:
    op.create_table(
        "capacity_tests",
        sa.Column("id", sa.BigInteger().with_variant(sa.Integer(), "sqlite"), nullable=False),
        sa.Column("site_id", sa.BigInteger().with_variant(sa.Integer(), "sqlite"), nullable=False),
        sa.Column("started_at", sa.DateTime(), nullable=False),
        sa.Column("ended_at", sa.DateTime(), nullable=True),
        sa.Column("recovered_at", sa.DateTime(), nullable=True),
        sa.Column("measures", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["site_id"], ["sites.id"], name=op.f("fk_capacity_tests_site_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_capacity_tests")),
    )
    with op.batch_alter_table("capacity_tests", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_capacity_tests_site_id"), ["site_id"], unique=False)

    op.create_table(
        "generator_services",
        sa.Column("id", sa.BigInteger().with_variant(sa.Integer(), "sqlite"), nullable=False),
        sa.Column("site_id", sa.BigInteger().with_variant(sa.Integer(), "sqlite"), nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("hour_meter", sa.Float(), nullable=False),
        sa.ForeignKeyConstraint(["site_id"], ["sites.id"], name=op.f("fk_generator_services_site_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_generator_services")),
        sa.UniqueConstraint("site_id", "day", name=op.f("uq_generator_services_site_id_day")),
    )
