"""Every route that the application has, with every role and with none."""

import csv
import io
import re
from dataclasses import dataclass
from urllib.parse import parse_qsl, quote_plus, urlsplit

import pytest
from fastapi.routing import APIRoute, iter_route_contexts

from flexramp.publication.extracts import list_extracts
from flexramp.sample import DEMO_DATE
from flexramp.storage.store import Store
from flexramp.tables import TABLES
from flexramp.tables.reports import REPORTS
from portal.app import create_app
from tests.support.marked import FIGURE, OTHER_BAA, OTHER_RESOURCE, OTHER_SC, PARTIES, RENAMED, files_in, links_in
from tests.support.portal import client, post

OTHERS = {"baa": OTHER_BAA, "sc": OTHER_SC, "lse": "DESERT_LOAD"}  # Any other parameter is given their resource.
THEIR_FIGURE = re.compile(f"{FIGURE:,}".replace(",", ",?"))
OASIS = {
    "queryname": "PRC_LMP",
    "groupid": "DAM_LMP_GRP",
    "resultformat": "6",
    "startdatetime": "20260617T07:00-0000",
    "enddatetime": "20260617T09:00-0000",
}
# A route that only following links cannot reach.
UNLINKED = {"/login": {}, "/static/{name}": {}, "/oasisapi/SingleZip": OASIS, "/oasisapi/GroupZip": OASIS}


@dataclass
class Site:
    routes: dict  # The paths of each method.
    clients: dict
    requests: list  # Paths with their parameters.

    def get(self, role, path, parameters):
        return self.clients[role].get(path.replace("{name}", "portal.css"), params=parameters)


@pytest.fixture(scope="module")
def site(marked):
    app, routes, declared = create_app(marked), {}, {}
    for route in iter_route_contexts(app.routes):
        assert isinstance(route.original_route, APIRoute), f"{route} escapes the guards and this walk"
        declared.setdefault(route.path, set()).update(parameters_of(route.dependant))
        for method in route.methods:
            routes.setdefault(method, set()).add(route.path)
    site = Site(routes, {role: client(marked, role, party, app) for role, party in PARTIES.items()}, [])
    assert (
        post(site.clients["operator"], "/operations/inputs/forecasts", element=OTHER_RESOURCE, mw="12").status_code
        == 303
    )

    # What the operator's links ask for is valid; the same with another party's names is the attempt.
    waiting, seen = [("/", {}), *UNLINKED.items()], set()
    while waiting:
        path, given = waiting.pop(0)
        if path in seen:
            continue
        seen.add(path)
        reply = site.get("operator", path, given)
        assert reply.status_code == 200, (path, given)
        page = files_in(reply).get("text/html", "")
        links = [(urlsplit(link).path, dict(parse_qsl(urlsplit(link).query))) for link in links_in(page)]
        waiting += links
        forms = " ".join(re.findall(r'<form [^>]*method="get".*?</form>', page, re.S))
        names = (declared[path] | set(re.findall(r'name="(\w+)"', forms))) - {"date", "format"}
        theirs = [next((link for to, link in links if to == path and OTHER_RESOURCE in link.values()), given)]
        theirs += [given | {name: OTHERS.get(name, OTHER_RESOURCE)} for name in sorted(names)]
        variants = list({str(each): each for each in (given, *theirs)}.values())
        site.requests += [(path, each) for each in variants]
        site.requests += [(path, each | {"format": "csv"}) for each in variants if "format=csv" in page]
        if "sc" in names and page:  # Pages that drill down are followed again, within the other's statement.
            below = {
                urlsplit(link).path: link
                for link in links_in(site.get("operator", path, given | {"sc": OTHER_SC}).text)
                if OTHER_SC in link
            }
            waiting = [(to, dict(parse_qsl(urlsplit(link).query))) for to, link in below.items()] + waiting
    assert seen == routes["GET"]
    return site


def parameters_of(dependant):
    return {field.alias for field in dependant.query_params}.union(*map(parameters_of, dependant.dependencies))


def secrets_from(home, role):
    """The coordinators and resources that are not the viewer's, nor paired with its own for resource adequacy."""
    store, party = Store(home), PARTIES[role]
    resources = store.frame(TABLES["master_file"], DEMO_DATE)
    own = resources[resources["baa" if role == "baa" else "sc"] == party]
    known = {*own["resource"], *own["sc"]}
    if role == "coordinator":
        showings = store.frame(TABLES["ra_showings"], DEMO_DATE)
        known |= set(showings["lse"][showings["resource"].isin(known)])
    original = {new: old for old, new in RENAMED.items()}
    return {original.get(name, name) for name in {*resources["resource"], *resources["sc"]} - known}


def leaks(reply, secrets, parameters=()):
    """A name that the request itself gave may come back in a link or a form. Their figure never may."""
    text = " ".join([*files_in(reply).values(), *reply.headers.values()])
    text = text.replace("LOSE_CAPE_NUCLEAR", "")  # A contingency, whose name is public with its constraints'.
    asked = str(parameters)
    return [name for name in secrets if name in text and name not in asked] + THEIR_FIGURE.findall(text)[:1]


def assert_names_stay_text(reply):
    assert not any("<" in value for value in reply.headers.values())
    for name, text in files_in(reply).items():
        if name.endswith("csv"):
            assert not [cell for row in csv.reader(io.StringIO(text)) for cell in row if cell.startswith("=")], (
                reply.url
            )
        else:
            assert not re.search(r"<b id=planted|<f>", text), reply.url


@pytest.mark.parametrize("role", [None, "baa", "coordinator"])
def test_no_route_shows_another_partys_data(marked, site, role):
    secrets, found = secrets_from(marked, role), {}
    assert {OTHER_SC, OTHER_RESOURCE} <= secrets
    for path, parameters in site.requests:
        reply = site.get(role, path, parameters)
        assert reply.status_code in (200, 303, 403, 404, 422), reply.url
        assert_names_stay_text(reply)
        if leaked := leaks(reply, secrets, parameters):
            found[str(reply.url)] = leaked
    assert found == {}


@pytest.mark.parametrize("role", ["operator", "regulator"])
def test_the_same_requests_show_it_to_those_who_may_see_it(marked, site, role):
    """The control: without it, the walk would pass on a portal that showed nothing."""
    secrets, named, figured = secrets_from(marked, "coordinator"), set(), set()
    for path, parameters in site.requests:
        if (
            parameters.get("format") != "csv"
            and path not in figured
            and (path not in named or OTHER_SC in str(parameters))
        ):
            reply = site.get(role, path, parameters)
            assert_names_stay_text(reply)
            leaked = leaks(reply, secrets, parameters)
            named |= {path} if leaked else set()
            figured |= {path} if set(leaked) - secrets else set()
    assert {
        "/awards/resources",
        "/resources",
        "/resources/one",
        "/statements",
        "/statements/lines",
        "/statements/charge",
        "/statements/file",
        "/studies/what-if",
    } <= figured
    assert {"/operations/inputs/forecasts", "/operations/log"} <= named


@pytest.mark.parametrize(
    ("role", "path", "own"),
    [
        ("baa", "/awards/resources", "DAM_HYDRO"),
        ("baa", "/operations/inputs/forecasts", "FORK_SOLAR"),
        ("coordinator", "/awards/resources", "HILLS_BATTERY"),
        ("coordinator", "/statements/file", "RIDGE_SOLAR"),
    ],
)
def test_a_party_sees_its_own_with_its_name_as_text(site, role, path, own):
    rows = csv.reader(io.StringIO(site.get(role, path, {"format": "csv"}).text))
    assert f"'{RENAMED[own]}" in {cell for row in rows for cell in row}


def test_a_baa_has_no_statement_even_of_a_coordinator_within_it(site):
    for path in (path for path in site.routes["GET"] if path.startswith("/statements")):
        assert site.get("baa", path, {"sc": "RIVER_AUTHORITY"}).status_code == 403


@pytest.mark.parametrize(
    ("role", "audiences"),
    [
        (None, "public"),
        ("baa", "public participant"),
        ("coordinator", "public participant coordinator"),
        ("regulator", "public participant regulator"),
        ("operator", "public participant coordinator regulator"),
    ],
)
def test_each_report_goes_to_its_audience_alone(marked, site, role, audiences):
    listed = site.get(role, "/reports", {}).text
    assert {
        link.partition("name=")[2].partition("&")[0]
        for link in links_in(listed)
        if "name=" in link and "/login" not in link
    } == {quote_plus(report.query) for report in REPORTS.values() if report.audience in audiences}
    files = [
        file
        for file in list_extracts(marked, DEMO_DATE, "operator")
        if file.format == "csv" and file.sc in (None, OTHER_SC, PARTIES["coordinator"])
    ]
    assert {file.audience for file in files} == {"public", "participant", "coordinator", "regulator"}
    restricted, secrets, found = role in (None, "baa", "coordinator"), secrets_from(marked, role), {}
    for file in files if role in (None, "coordinator") else {file.audience: file for file in files}.values():
        allowed = file.audience in audiences and (role == "operator" or file.sc in (None, PARTIES[role]))
        replies = [site.get(role, "/reports/file", {"path": file.path})]
        if file.audience != "public":
            replies.append(site.get(role, "/reports/view", {"name": file.report, "sc": file.sc}))
        for reply in replies:
            assert reply.status_code == (200 if allowed else 404), reply.url
            assert_names_stay_text(reply)
            if restricted and (leaked := leaks(reply, secrets, file.sc)):
                found[str(reply.url)] = leaked
    assert found == {}


def test_no_form_is_taken_without_its_token_or_from_another_party(marked, site):
    assert set(site.routes) == {"GET", "POST"}

    def stored():
        return {file: file.stat().st_mtime_ns for file in marked.tables.glob("*/*.parquet")}

    before = stored()
    for path in site.routes["POST"]:
        for role, browser in site.clients.items():
            assert browser.post(path).status_code == 403, (role, path)
            if path not in ("/login", "/logout") and role != "operator":
                reply = post(browser, path, element=OTHER_RESOURCE, resource=OTHER_RESOURCE, mw="13", **OTHERS)
                assert reply.status_code in (403, 404, 422) or reply.headers["location"].startswith("/login?"), (
                    role,
                    path,
                )
    assert stored() == before


def test_with_no_accounts_only_what_is_public_answers(home, site):
    browser = client(home)
    for path in site.routes["GET"] - {"/static/{name}"}:
        reply, with_data = browser.get(path), site.get(None, path, {})
        assert reply.status_code == with_data.status_code, path
        assert reply.status_code in (200, 422) or reply.headers["location"].startswith("/login?")
