"""One GET, bounded in time and size. It is asynchronous because only so can a trickling answer be cut off."""

import asyncio
import ssl
import time
import zlib
from email.utils import mktime_tz, parsedate_tz
from functools import cache

import httpx
from django.conf import settings

from .service import Service, Trouble, Unavailable

_LOOPBACK = ("127.0.0.1", "::1", "localhost")
_MOST_REDIRECTS = 4
_LONGEST_RETRY_AFTER = 24 * 3600


@cache
def _certificates() -> ssl.SSLContext:
    return httpx.create_ssl_context()


async def download(service: Service, address: str, seconds: float, largest: int) -> bytes:
    try:
        async with asyncio.timeout(seconds):
            return await _follow(service, httpx.URL(address), largest)
    except TimeoutError as error:
        raise Unavailable(service, Trouble.SLOW) from error
    except (httpx.RemoteProtocolError, zlib.error) as error:
        raise Unavailable(service, Trouble.MALFORMED) from error
    except (httpx.HTTPError, httpx.InvalidURL, OSError, UnicodeError) as error:
        raise Unavailable(service, Trouble.UNREACHABLE) from error


async def _follow(service: Service, url: httpx.URL, largest: int) -> bytes:
    contact = "; ".join(filter(None, [settings.SITE_URL, service.contact])).encode("ascii", "ignore").decode()
    agent = f"{settings.USER_AGENT} ({contact})" if contact else settings.USER_AGENT
    headers = {"User-Agent": agent, "Accept-Encoding": "gzip", **service.headers}
    # A proxy named in the environment is for other machines.
    options = {"verify": _certificates(), "timeout": None, "trust_env": url.host not in _LOOPBACK}
    async with httpx.AsyncClient(headers=headers, **options) as client:  # type: ignore[arg-type]
        for _hop in range(_MOST_REDIRECTS + 1):
            if settings.OUTSIDE_LOOPBACK_ONLY and url.host not in _LOOPBACK:
                raise RuntimeError(f"Only loopback may be asked under these settings, not {url.host}.")
            async with client.stream("GET", url) as response:
                if response.next_request is None:
                    _check_status(service, response)
                    return await _body(service, response, largest)
                url = _redirected(service, url, response.next_request.url)
    raise Unavailable(service, Trouble.REDIRECTED, url.host)


def _redirected(service: Service, source: httpx.URL, target: httpx.URL) -> httpx.URL:
    is_known = (target.host, target.port) == (source.host, source.port) or (
        target.host in service.other_hosts and target.port is None
    )
    if not is_known or target.scheme not in ("http", "https"):
        raise Unavailable(service, Trouble.REDIRECTED, target.netloc.decode()[:100] or target.scheme)
    # id.loc.gov writes its addresses with http. What began encrypted stays so.
    return target.copy_with(scheme="https") if source.scheme == "https" else target


def _check_status(service: Service, response: httpx.Response) -> None:
    status = response.status_code
    if status in (429, 503):
        raise Unavailable(service, Trouble.THROTTLED, status=status, wait=_retry_after(response))
    if status != 200:
        raise Unavailable(service, Trouble.REFUSED, f"HTTP {status}", status)


def _retry_after(response: httpx.Response) -> float:
    """The header gives seconds or a date."""
    text = response.headers.get("Retry-After", "").strip()
    try:
        seconds = mktime_tz(date) - time.time() if (date := parsedate_tz(text)) else int(text)
    except (ValueError, OverflowError):
        return 0
    return min(max(seconds, 0), _LONGEST_RETRY_AFTER)


async def _body(service: Service, response: httpx.Response, largest: int) -> bytes:
    """httpx would unpack a chunk whole, however much it holds."""
    is_packed = response.headers.get("Content-Encoding", "").lower() in ("gzip", "x-gzip", "deflate")
    unpacker, body = zlib.decompressobj(zlib.MAX_WBITS | 32), bytearray()
    async for chunk in response.aiter_raw():
        body += unpacker.decompress(chunk, largest + 1 - len(body)) if is_packed else chunk
        if max(len(body), response.num_bytes_downloaded) > largest:
            raise Unavailable(service, Trouble.OVERSIZED)
    if is_packed and not unpacker.eof:
        raise Unavailable(service, Trouble.MALFORMED)
    return bytes(body)
