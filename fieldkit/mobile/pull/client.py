"""Requests over a poor connection. Credentials go to the server that the user named, and to no other."""

import datetime
import json
import ssl
import time
from contextlib import closing
from dataclasses import dataclass
from email.utils import parsedate_to_datetime
from typing import Any

import httpx

from fieldkit import __version__
from fieldkit.core.language import N_
from fieldkit.core.messages import Message
from fieldkit.core.problems import InputError, Problem
from fieldkit.mobile.pull.address import host_of, is_loopback

TIMEOUT = 60.0  # [s] of silence
SLOWEST_REPLY = 1800.0  # [s] for the whole of one reply
PAUSES = (1.0, 2.0, 4.0, 8.0)  # [s] before each further try
LONGEST_PAUSE = 120.0  # [s] that a server may ask for
LARGEST_REPLY = 100_000_000  # bytes
REDIRECTS = 5

_PULL_AGAIN = N_("What has come is stored. Check the connection and pull again.")
_CHECK_ADDRESS = N_("Open the project in the browser and copy its address again.")
_REFUSALS = {
    401: (N_("The server did not accept the login."), N_("Check the token, or the email and the password.")),
    403: (N_("This account may not read this."), N_("Ask the project's manager for access to its submissions.")),
    404: (N_("The server has no such project or form, or hides it from this account."), _CHECK_ADDRESS),
}
_OTHER_STATUS = (N_("The server refused the request (HTTP {status})."), _CHECK_ADDRESS)


class ServerError(InputError):
    """`status` is that of the server's refusal, if it gave one."""

    def __init__(self, url: httpx.URL, cause: str, hint: str, /, status: int | None = None, **values: object) -> None:
        super().__init__(Problem(Message(cause, status=status, **values), Message(hint), host_of(url)))
        self.status = status


class Unreachable(ServerError):
    """Every try failed, or the server asks to be left alone."""


@dataclass(frozen=True)
class _Reply:
    status: int
    headers: httpx.Headers
    content: bytes


class HttpClient:
    def __init__(self, root: httpx.URL) -> None:
        self.root = root
        self.authorization = ""
        # A proxy cannot reach this machine's own loopback.
        self._client = httpx.Client(trust_env=not is_loopback(root))

    def close(self) -> None:
        self._client.close()

    def is_own(self, url: httpx.URL) -> bool:
        return (url.scheme, url.host, url.port) == (self.root.scheme, self.root.host, self.root.port)

    def get(self, url: httpx.URL) -> bytes:
        for _hop in range(REDIRECTS + 1):
            if not is_safe(url, self.root):
                cause = N_("The server points to an address that is not safe to follow.")
                raise ServerError(self.root, cause, N_("Tell the server's administrator, or load an export instead."))
            reply = self._request_with_retries("GET", url)
            if reply.status not in (301, 302, 303, 307, 308):
                return _content(url, reply)
            url = joined(url, reply.headers.get("Location"))
        raise ServerError(url, N_("The server redirects without end."), _CHECK_ADDRESS)

    def get_json(self, url: httpx.URL) -> Any:
        return _parsed(url, self.get(url))

    def post_json(self, url: httpx.URL, body: object) -> Any:
        """No redirect is followed, as the body holds a password."""
        return _parsed(url, _content(url, self._request_with_retries("POST", url, body)))

    def _request_with_retries(self, method: str, url: httpx.URL, body: object = None) -> _Reply:
        pauses = list(PAUSES)
        while True:
            asked, status = 0.0, None
            try:
                reply = self._request(method, url, body)
            except httpx.RequestError as error:
                cause = _cause(url, error)
            else:
                if (status := reply.status) not in (408, 429) and status < 500:
                    return reply
                cause, asked = Message("HTTP {status}", status=status), _pause_asked(reply.headers)
            if asked > LONGEST_PAUSE:
                text, hint = N_("The server asks for a wait of {minutes} min."), N_("Pull again after that.")
                raise Unreachable(url, text, hint, minutes=round(asked / 60))
            if not pauses:
                text = N_("No good reply came in {tries} {tries:try|tries} ({cause}).")
                failure = ServerError if status == 500 else Unreachable  # it is up, and may serve other requests
                raise failure(url, text, _PULL_AGAIN, status, tries=len(PAUSES) + 1, cause=cause)
            time.sleep(max(pauses.pop(0), asked))

    def _request(self, method: str, url: httpx.URL, body: object) -> _Reply:
        headers = {"User-Agent": f"fieldkit/{__version__}", "Accept": "application/json, */*;q=0.5"}
        headers["Accept-Encoding"] = "gzip"
        if self.authorization and self.is_own(url):
            headers["Authorization"] = self.authorization
        # Not built by the client, which would add the session's cookie, and to any port of the host.
        timeouts = {"timeout": httpx.Timeout(TIMEOUT).as_dict()}
        request = httpx.Request(method, url.copy_with(userinfo=b""), headers=headers, json=body, extensions=timeouts)
        deadline, content = time.monotonic() + SLOWEST_REPLY, bytearray()
        with closing(self._client.send(request, stream=True)) as response:
            for chunk in response.iter_bytes():
                content += chunk
                if len(content) > LARGEST_REPLY:
                    cause = N_("A reply is larger than the limit of {limit} MB.")
                    raise ServerError(url, cause, N_("Load an export instead."), limit=LARGEST_REPLY // 1_000_000)
                if time.monotonic() > deadline:
                    raise httpx.ReadTimeout("")
        return _Reply(response.status_code, response.headers, bytes(content))


def is_safe(url: httpx.URL, root: httpx.URL) -> bool:
    """Photos may lie with another host, but not by a way less safe than the user chose, nor on this machine."""
    if not url.host or url.scheme not in ("https", root.scheme):
        return False
    return is_loopback(url) == is_loopback(root) or (url.scheme == "https" and not is_loopback(url))


def joined(url: httpx.URL, reference: object) -> httpx.URL:
    """Where a link in a reply leads."""
    try:
        if isinstance(reference, str) and reference and ((target := url.join(reference)).port or 0) <= 65535:
            return target
    except (httpx.InvalidURL, ValueError):
        pass
    raise not_understood(url)


def not_understood(url: httpx.URL) -> ServerError:
    return ServerError(
        url,
        N_("The reply is not that of ODK Central or Kobo."),
        N_("Check the address, and whether this network wants a login in the browser first."),
    )


def _content(url: httpx.URL, reply: _Reply) -> bytes:
    if reply.status != 200:
        raise ServerError(url, *_REFUSALS.get(reply.status, _OTHER_STATUS), status=reply.status)
    return reply.content


def _parsed(url: httpx.URL, content: bytes) -> Any:
    try:
        return json.loads(content)
    except (ValueError, RecursionError):
        raise not_understood(url) from None


def _cause(url: httpx.URL, error: httpx.RequestError) -> Message:
    """In our own words, since the library's may quote a header. No further try mends a certificate."""
    reason: BaseException | None = error
    while reason and not isinstance(reason, ssl.SSLCertVerificationError):
        reason = reason.__cause__ or reason.__context__
    if reason:
        raise ServerError(
            url,
            N_("The server's certificate is not trusted."),
            N_("Check this computer's date. For a private authority, name its certificate in SSL_CERT_FILE."),
        ) from None
    if isinstance(error, httpx.TimeoutException):
        return Message(N_("it took too long"))
    return Message(N_("no connection") if isinstance(error, httpx.ConnectError) else N_("the connection broke"))


def _pause_asked(headers: httpx.Headers) -> float:
    """Retry-After is a count of seconds or a date."""
    text = headers.get("Retry-After", "").strip()
    try:
        if text.isdecimal():
            return float(text[:9])
        moment: datetime.datetime = parsedate_to_datetime(text)
        return (moment - datetime.datetime.now(datetime.UTC)).total_seconds()
    except (ValueError, TypeError, OverflowError):
        return 0.0
