import tempfile
import threading
import webbrowser

import click


@click.command()
@click.option(
    "--port", default=8000, show_default=True, type=click.IntRange(0, 65535), help="0 takes a free one."
)
@click.option("--browser/--no-browser", default=True, help="Open the demo in a web browser.")
def command(port: int, browser: bool) -> None:
    """Try Jualog on simulated sites.

    The demo keeps its data in a temporary folder. It ignores your settings, touches none of your records
    and sends nothing.
    """
    from jualog.demo.fleet import plant_fleet
    from jualog.demo.phone import DemoGateway, phone_pages
    from jualog.demo.visitor import admit_visitor
    from jualog.installation import Installation
    from jualog.server import serve
    from jualog.settings import Settings

    def announce(address: str) -> None:
        click.echo(f"The Jualog demo is at {address}/ (all data is simulated; Ctrl-C stops it)")
        click.echo(f"The operator's phone is at {address}/demo/")
        if browser:
            threading.Thread(target=webbrowser.open, args=[f"{address}/"], daemon=True).start()

    with tempfile.TemporaryDirectory(prefix="jualog-demo-") as home:
        installation = Installation.open(Settings({"HOME": home}))
        try:
            pages = phone_pages(plant_fleet(installation.database, installation.now()))
            serve(
                installation,
                "127.0.0.1",
                port,
                blueprints=[pages, admit_visitor(installation)],
                extra_gateways=[DemoGateway()],
                on_ready=announce,
            )
        finally:
            installation.database.close()
