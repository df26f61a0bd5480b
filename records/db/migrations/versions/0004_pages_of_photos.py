"""Pages of photos."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.create_table(
        "pages",
        sa.Column("id", sa.BigInteger().with_variant(sa.Integer(), "sqlite"), nullable=False),
        sa.Column("photo_id", sa.BigInteger().with_variant(sa.Integer(), "sqlite"), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("site_id", sa.BigInteger().with_variant(sa.Integer(), "sqlite"), nullable=False),
        sa.Column("month", sa.Text(), nullable=False),
        sa.Column("overlay", sa.LargeBinary(), nullable=False),
        sa.ForeignKeyConstraint(["photo_id"], ["photos.id"], name=op.f("fk_pages_photo_id")),
        sa.ForeignKeyConstraint(["site_id"], ["sites.id"], name=op.f("fk_pages_site_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_pages")),
    )
    with op.batch_alter_table("pages", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_pages_photo_id"), ["photo_id"], unique=False)
        batch_op.create_index(batch_op.f("ix_pages_site_id"), ["site_id"], unique=False)

    with op.batch_alter_table("crops", schema=None) as batch_op:
        batch_op.add_column(
            sa.Column("page_id", sa.BigInteger().with_variant(sa.Integer(), "sqlite"), nullable=False)
        )
        batch_op.drop_index(batch_op.f("ix_crops_photo_id"))
        batch_op.create_index(batch_op.f("ix_crops_page_id"), ["page_id"], unique=False)
        batch_op.drop_constraint(batch_op.f("fk_crops_photo_id"), type_="foreignkey")
        batch_op.create_foreign_key(batch_op.f("fk_crops_page_id"), "pages", ["page_id"], ["id"])
        batch_op.drop_column("photo_id")

    with op.batch_alter_table("photos", schema=None) as batch_op:
        batch_op.add_column(sa.Column("error", sa.Text(), nullable=True))
        batch_op.drop_column("overlay")
