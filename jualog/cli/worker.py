import click

from jualog.cli._shared import open_installation


@click.command()
@click.option(
    "--threads", type=click.IntRange(1, 16), help="Jobs at once. [default: JUALOG_JOB_THREADS or 2]"
)
def command(threads: int | None) -> None:
    """Read photos, print, remind and send, without serving the web.

    Any number may run beside `jualog serve`, which leaves all jobs to them if JUALOG_JOB_THREADS is 0.
    On other machines they need PostgreSQL and Redis; see docs/operations.md. Stop with Ctrl-C or SIGTERM.
    """
    import signal
    import threading

    from jualog.jobs.queue import USUAL_THREADS
    from jualog.logs import log_to_standard_error
    from jualog.services import Services, job_threads_of

    installation = open_installation()
    log_to_standard_error(installation.settings)
    threads = threads or job_threads_of(installation.settings) or USUAL_THREADS
    services, stop = Services(installation, job_threads=threads), threading.Event()
    before = {each: signal.signal(each, lambda *_: stop.set()) for each in (signal.SIGINT, signal.SIGTERM)}
    try:
        services.start()
        click.echo(f"Jualog is working. Jobs at once: {threads}")
        while not stop.wait(0.5):  # a signal that another thread took is handled only when this one wakes
            pass
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)  # a second Ctrl-C ends it at once
        services.stop()
