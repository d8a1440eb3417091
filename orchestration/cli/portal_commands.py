"""`flexramp serve` and `flexramp accounts`."""

import sys
from typing import Annotated, Literal

import typer

from flexramp import FlexrampError
from orchestration.cli.options import HomeOption, open_home

accounts = typer.Typer(help="Say who may log in to the portal.", no_args_is_help=True, rich_markup_mode=None)
Name = Annotated[str, typer.Argument(help="The name to log in with.")]


def serve(
    context: typer.Context,
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 8000,
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    names: Annotated[
        list[str] | None,
        typer.Option("--public-name", help="A host name to answer to, behind a proxy. May be repeated."),
    ] = None,
    home: HomeOption = None,
) -> None:
    """Start the portal and the OASIS service."""
    from portal import server

    server.serve(open_home(context, home), host, port, names or [])


@accounts.command()
def add(
    context: typer.Context,
    name: Name,
    role: Annotated[Literal["operator", "baa", "coordinator", "regulator"], typer.Option(help="What it may see.")],
    party: Annotated[str | None, typer.Option(help="Its BAA, or its coordinator or load-serving entity.")] = None,
    home: HomeOption = None,
) -> None:
    """Make an account. Its password is prompted for, or is the first line of standard input."""
    from flexramp.storage.store import Store
    from portal import parties
    from portal.accounts import Accounts

    opened = open_home(context, home)
    account = Accounts(opened).draft(name, role, party)
    if party and (note := parties.note(Store(opened), role, party)):
        print(f"Note: {note}", file=sys.stderr)
    Accounts(opened).add(name, role, party, _read_password())
    print(f"Added {account.name}: {role} {party or ''}".rstrip())


@accounts.command("list")
def list_accounts(context: typer.Context, home: HomeOption = None) -> None:
    """Each account's name, role and party."""
    from portal.accounts import Accounts

    found = Accounts(open_home(context, home)).all()
    if not found:
        print("There are no accounts; `flexramp accounts add NAME --role operator` makes one.", file=sys.stderr)
    for account in found.values():
        print(f"{account.name:{max(map(len, found))}}  {account.role:11}  {account.party or ''}".rstrip())


@accounts.command()
def remove(context: typer.Context, name: Name, home: HomeOption = None) -> None:
    """Remove an account, and end its sessions."""
    from portal.accounts import Accounts

    Accounts(open_home(context, home)).remove(name)
    print(f"Removed {name}")


@accounts.command()
def password(context: typer.Context, name: Name, home: HomeOption = None) -> None:
    """Change an account's password, and end its sessions."""
    from portal.accounts import Accounts

    known = Accounts(open_home(context, home))
    known.set_password(known.get(name).name, _read_password())
    print(f"Changed the password of {name}")


def _read_password() -> str:
    if sys.stdin.isatty():
        return typer.prompt("Password", hide_input=True, confirmation_prompt=True, err=True)
    try:
        return sys.stdin.buffer.readline().decode().rstrip("\r\n")
    except UnicodeDecodeError as error:
        raise FlexrampError("the password on standard input is not UTF-8 text") from error
