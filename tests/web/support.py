"""What the tests of the server share."""

import html
import io
import re
from html.parser import HTMLParser

import jinja2

from fieldkit.web.app import create_app
from fieldkit.web.site import Site

TOKEN = "phone-token"
# 10 L in 5, 5 and 2.5 s: 2, 2 and 4 L/s, at rows 6 to 8.
BUCKET = "kind,volumetric\ntrial,Bucket\nsite,North\ndate,2026-03-05\nvolume (L),time (s)\n10,5\n10,5\n10,2.5\n"
# Made up, in words that name no field. The catches average 120 mL, and 67.5 mL in the longer one.
MATRIX = "Finca\n\nTira,Pa,Pb,Pc\nT1,110,100,120\nT2,130,120,140\nMedia,120,110,130\n"
LONGER_MATRIX = (
    "Otra finca\n\nTira,Pa,Pb,Pc\nT1,50,50,50\nT2,60,60,60\nT3,70,70,70\nT4,90,90,90\nMedia,67.5,67.5,67.5\n"
)


class _Compiled(jinja2.BytecodeCache):
    """Each test has its own application, and need not compile the templates anew."""

    def __init__(self):
        self.held = {}

    def load_bytecode(self, bucket):
        bucket.code = self.held.get(bucket.key)

    def dump_bytecode(self, bucket):
        self.held[bucket.key] = bucket.code


_COMPILED = _Compiled()


def client_of(store, folder, remote="127.0.0.1", **site):
    """Flask's test client, which says where its forms come from as a browser does. `site` are fields of `Site`."""
    scratch = folder / "scratch"
    scratch.mkdir(exist_ok=True)
    client = create_app(Site(store, TOKEN, scratch, **site)).test_client()
    client.application.jinja_env.bytecode_cache = _COMPILED
    client.environ_base.update(REMOTE_ADDR=remote, HTTP_ORIGIN="http://localhost")
    return client


def words(response):
    """A page's text, without its tags."""
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", response.text)).split())


class _Inputs(HTMLParser):
    def __init__(self):
        super().__init__()
        self.values = {}
        self._options = None
        self._earlier = None  # the values from earlier lists of the same name

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "input" and given.get("type") not in ("checkbox", "file", "radio"):
            self.values.setdefault(given["name"], []).append(given.get("value", ""))
        elif tag == "select":
            self._options, self._earlier = self.values.setdefault(given["name"], []), None
        elif tag == "option" and self._options is not None and (self._earlier is None or "selected" in given):
            self._earlier = len(self._options) if self._earlier is None else self._earlier
            self._options[self._earlier :] = [given["value"]]

    def handle_endtag(self, tag):
        if tag == "select":
            self._options = None


def form_of(response):
    """What a browser would send of a page's text boxes and lists, left as they are."""
    inputs = _Inputs()
    inputs.feed(response.text)
    return inputs.values


def upload(client, *files):
    """Send (name, text or bytes) pairs. Returns the address of the page that shows what was understood."""
    parts = [(io.BytesIO(each.encode() if isinstance(each, str) else each), name) for name, each in files]
    return client.post("/add", data={"files": parts}).location


def answer(client, address, action, **answers):
    """Press a button on that page."""
    return client.post(address, data=form_of(client.get(address)) | answers | {"action": action}, follow_redirects=True)


def stored(client, store, *files):
    """Upload and save; returns the address of the first trial's page."""
    answer(client, upload(client, *files), "save")
    return f"/trials/{store.index()[0].id}"
