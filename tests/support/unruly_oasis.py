"""A stand-in for OASIS on loopback, which misbehaves as it is told to. It shares no code with the portal's."""

import io
import threading
import zipfile
from contextlib import contextmanager
from datetime import date, datetime, timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl, urlsplit

HEADER = "INTERVALSTARTTIME_GMT,INTERVALENDTIME_GMT,LOAD_TYPE,TAC_AREA_NAME,XML_DATA_ITEM,MW\n"
THROTTLED = b"<html><body><p>Acceptable Use Policy Violation. Please retry after 5 seconds.</p></body></html>"
_SERVICE = "ANC_REGION,ANC_TYPE,XML_DATA_ITEM,MW", "SR,SP_CLR_PRC"
# Each report's minutes, market, longest request in hours, and last headings with their cells.
PRICES = {
    "PRC_LMP": (60, "DAM", 744, "NODE,LMP_TYPE,MW", "LMP"),
    "PRC_RTPD_LMP": (15, "RTPD", 744, "NODE,LMP_TYPE,PRC", "LMP"),
    "PRC_INTVL_LMP": (5, "RTM", 744, "NODE,LMP_TYPE,VALUE", "LMP"),
    "PRC_AS": (60, "DAM", 744, *_SERVICE),
    "PRC_INTVL_AS": (15, "RTM", 1, *_SERVICE),
    "DAM_CAP_PRC_GRP": (60, "DAM", 25, "NODE,PRODUCT,MARGINAL_CLEARING_PRICE", "RCU"),
    "RTPD_FLEX_RAMP_NODAL_PRC_GRP": (15, "RTPD", 1, "NODE,PRODUCT,PRICE", "FRU"),
    "RTD_FLEX_RAMP_NODAL_PRC_GRP": (5, "RTD", 1, "NODE,PRODUCT,PRICE", "FRU"),
}


def zipped(name, text):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr(zipfile.ZipInfo(name), text)
    return buffer.getvalue()


def error(code):
    body = f"<m:ERROR>\n<m:ERR_CODE>{code}</m:ERR_CODE>\n<m:ERR_DESC>Cause {code}</m:ERR_DESC>\n</m:ERROR>"
    return zipped("INVALID_REQUEST.xml", f'<?xml version="1.0"?>\n<m:OASISReport xmlns:m="x">{body}</m:OASISReport>')


def period(query):
    return [datetime.strptime(query[end], "%Y%m%dT%H:%M%z") for end in ("startdatetime", "enddatetime")]


def prices(name, query):
    """7 $/MWh, at the nodes whose names start with REAL. A group's reply holds two nodes, whatever was asked."""
    (start, end), (minutes, market, most_hours, headings, cells) = period(query), PRICES[name]
    nodes = ["REAL_0", "OTHER"] if "groupid" in query else query.get("node", "AS_CAISO_EXP").split(",")
    if len(nodes) > 10:
        return error(1017)
    if end - start > timedelta(hours=most_hours):
        return error(1004)
    step = timedelta(minutes=minutes)
    rows = [
        f"{(start + n * step).isoformat()},{(start + (n + 1) * step).isoformat()},{market},{node},{cells},7\n"
        for node in nodes
        for n in range((end - start) // step)
        if node.startswith(("REAL", "OTHER", "AS_"))
    ]
    header = f"INTERVALSTARTTIME_GMT,INTERVALENDTIME_GMT,MARKET_RUN_ID,{headings}\n"
    return zipped(f"20230101_20230102_{name}_v1.csv", header + "".join(rows)) if rows else error(1000)


def _an_hour_earlier(query):
    start, end = (f"{time - timedelta(hours=1):%Y%m%dT%H:%M%z}" for time in period(query))
    return query | {"startdatetime": start, "enddatetime": end}


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        query = dict(parse_qsl(urlsplit(self.path).query))
        self.server.asked.append(query)
        assert urlsplit(self.path).path == ("/oasisapi/GroupZip" if "groupid" in query else "/oasisapi/SingleZip")
        act = self.server.script.pop(0) if self.server.script else "serve"
        if act == "hang up":
            return
        report = self.report(query)
        status, body = {
            "serve": (200, report),
            "cut off": (200, report),
            "truncated": (200, report[:-30]),
            "garbled": (200, report.replace(b"CA ISO", b"CA IS0", 1)),
            "empty": (200, b""),
            "header only": (200, zipped("a.csv", HEADER)),
            "unreadable": (200, zipped("a.csv", HEADER + "soon,later,1,CA ISO-TAC,SYS_FCST_DA_MW,5\n")),
            "the hour before": (200, self.report(_an_hour_earlier(query))),
            "html": (200, THROTTLED),
        }.get(act) or ((200, error(act)) if act >= 1000 else (act, THROTTLED))
        self.server.sent.append(body)
        self.send_response(status)
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Content-Disposition", "inline; filename=../../escaped.zip;")
        if status == 429:
            self.send_header("Retry-After", "33")
        if status == 302:
            self.send_header("Location", "/elsewhere")
        self.end_headers()
        self.wfile.write(body[: len(body) // 2] if act == "cut off" else body)

    def report(self, query):
        """Day-ahead demand of `server.mw` in every hour, prices, and `server.files`. Other reports have no data."""
        (start, end), hour = period(query), timedelta(hours=1)
        if end - start > timedelta(31):
            return error(1004)
        if start.date() < self.server.oldest:
            return error(1014)
        if (name := query.get("groupid") or query["queryname"]) in PRICES:
            return prices(name, query)
        if name in self.server.files:
            return zipped(f"{start:%Y%m%d}_{end:%Y%m%d}_{name}_N_v14.csv", self.server.files[name](start, end))
        if (name, query.get("market_run_id")) != ("SLD_FCST", "DAM"):
            return error(1000)
        starts = [s for n in range((end - start) // hour) if (s := start + n * hour) not in self.server.left_out]
        rows = [
            f"{s.isoformat()},{(s + hour).isoformat()},1,CA ISO-TAC,SYS_FCST_DA_MW,{self.server.mw}\n" for s in starts
        ]
        return zipped("20230101_20230102_SLD_FCST_DAM_v1.csv", HEADER + "".join(rows))

    def log_message(self, *_):
        pass


@contextmanager
def unruly_oasis():
    """`script` lists what it does with the next requests: a name above, an HTTP status or an OASIS error code."""
    with HTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.script, server.asked, server.sent, server.mw = [], [], [], 20000
        server.oldest, server.left_out = (
            date.min,
            set(),
        )  # The first date that it keeps, and hours of demand that it omits.
        server.files = {}  # By query or group, what makes its CSV from the start and end that were asked for.
        server.url = f"http://127.0.0.1:{server.server_port}/oasisapi"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
