"""The application: its routers, and what they share."""

from collections.abc import Collection

from fastapi import Depends, FastAPI

from flexramp.storage.home import Home
from portal import errors, guards, login, oasis, static_files
from portal.accounts import Accounts
from portal.marts import Warehouse
from portal.operations import routes as operations
from portal.pages import (
    awards,
    charge,
    comparison,
    demand_curves,
    findings,
    fitted_curves,
    forecasts,
    highest_prices,
    ingested_files,
    network,
    overview,
    price_cause,
    prices,
    published_prices,
    reconciliation,
    reports,
    requirement_fit,
    requirements,
    resources,
    statements,
    sufficiency,
)
from portal.sessions import Sessions
from portal.studies import routes as studies
from portal.studies import value_routes
from portal.throttle import Throttle

ROUTERS = [
    static_files.router,
    login.router,
    oasis.router,
    awards.router,
    charge.router,
    demand_curves.router,
    fitted_curves.router,
    network.router,
    overview.router,
    prices.router,
    highest_prices.router,
    price_cause.router,
    requirements.router,
    requirement_fit.router,
    statements.router,
    sufficiency.router,
    *operations.ROUTERS,
    forecasts.router,
    reports.router,
    studies.router,
    value_routes.router,
    resources.router,
    published_prices.router,
    comparison.router,
    reconciliation.router,
    findings.router,
    ingested_files.router,
]


def create_app(home: Home, host_names: Collection[str] | None = ()) -> FastAPI:
    """The portal answers to loopback's names and to `host_names`, or to any name if that is None."""
    app = FastAPI(openapi_url=None, redirect_slashes=False, dependencies=[Depends(guards.check_form)])
    app.state.home = home
    app.state.host_names = host_names
    app.state.warehouse = Warehouse(home)
    app.state.accounts = Accounts(home)
    app.state.sessions = Sessions(app.state.accounts)
    app.state.throttle = Throttle()
    app.state.pacing = oasis.Pacing()
    app.middleware("http")(guards.harden)
    errors.install(app)
    for router in ROUTERS:
        app.include_router(router)
    return app
