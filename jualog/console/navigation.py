"""The console's menus. A module adds its own items when it is imported."""

from typing import Final, NamedTuple


class Item(NamedTuple):
    order: int
    label: str
    endpoint: str
    admin_only: bool = False


MAIN: Final[list[Item]] = []
SITE_TABS: Final[list[Item]] = []
SETUP_TABS: Final[list[Item]] = []


def add_menu_item(label: str, endpoint: str, order: int, *, admin_only: bool = False) -> None:
    """Fleet is 10, Compare 20, Print 40 and Set-up 90. A page marks it with `{% set section = label %}`."""
    MAIN.append(Item(order, label, endpoint, admin_only))


def add_site_tab(label: str, endpoint: str, order: int) -> None:
    """The route takes `code`. Its page extends site_base.html and has `{% set tab = label %}`."""
    SITE_TABS.append(Item(order, label, endpoint))


def add_setup_tab(label: str, endpoint: str, order: int, *, admin_only: bool = False) -> None:
    """Its page extends setup_base.html and has `{% set tab = label %}`."""
    SETUP_TABS.append(Item(order, label, endpoint, admin_only))
