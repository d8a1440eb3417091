"""`flexramp cluster` and `flexramp worker`."""

from typing import TYPE_CHECKING, Annotated

import typer

from flexramp import FlexrampError
from orchestration.cli.options import HomeOption, open_home

if TYPE_CHECKING:
    from flexramp.storage.home import Home

cluster = typer.Typer(help="Run a home's jobs on Celery workers.", no_args_is_help=True, rich_markup_mode=None)


@cluster.command()
def on(context: typer.Context, home: HomeOption = None) -> None:
    """Send the home's runs to workers. FLEXRAMP_BROKER_URL names Redis, and FLEXRAMP_DATABASE_URL PostgreSQL."""
    from orchestration.cluster import configuration, servers

    servers.check()
    from orchestration.cluster.storage import create_tables

    create_tables()
    opened = open_home(context, home, create=True)
    with opened.lock("dagster"):
        configuration.join(opened)
    print(f"{opened.path} runs on a cluster. Start each worker with: flexramp worker --home {opened.path}")


@cluster.command()
def off(context: typer.Context, home: HomeOption = None) -> None:
    """Run the home's jobs in the command's own process again. The tables stay as they are."""
    from orchestration.cluster import configuration

    opened = open_home(context, home)
    with opened.lock("dagster"):
        configuration.leave(opened)
    print(f"{opened.path} runs without a cluster.")


@cluster.command()
def status(context: typer.Context, home: HomeOption = None) -> None:
    """Check both servers, and list the live workers."""
    from orchestration.cluster import presence

    opened = _cluster_home(open_home(context, home))
    workers = presence.live_workers(opened)
    if not workers:
        raise FlexrampError(f"Redis and PostgreSQL answer, but {presence.no_worker(opened)}")
    print("\n".join(["Redis and PostgreSQL answer. Live workers:", *workers]))


def worker(
    context: typer.Context,
    home: HomeOption = None,
    drain: Annotated[bool, typer.Option("--drain", help="On SIGTERM, finish the current run first.")] = False,
) -> None:
    """Execute a cluster home's runs, one at a time, until stopped."""
    opened = _cluster_home(open_home(context, home))
    import assets  # noqa: F401 - switches usage statistics off.
    from orchestration.cluster.worker import serve

    serve(opened, drain)


def _cluster_home(home: "Home") -> "Home":
    from orchestration.cluster import servers
    from orchestration.instance import on_cluster

    if not on_cluster(home.dagster):
        raise FlexrampError(f"{home.path} is not set up for a cluster; run `flexramp cluster on` first")
    servers.check()
    return home
