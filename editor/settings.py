"""Settings. Reading them changes nothing on disk. docs/reference.md lists the environment variables."""

from datetime import timedelta
from pathlib import Path

from django.http.request import split_domain_port
from django.utils.functional import lazy

from . import __version__
from .installation import environment, home

PACKAGE = Path(__file__).resolve().parent
# A wheel carries templates and static files inside the package; a checkout has them beside it.
ASSETS = PACKAGE if (PACKAGE / "templates").is_dir() else PACKAGE.parent
HOME = home.locate()

SECRET_KEY = environment.text("AUTHORITY_EDITOR_SECRET_KEY") or lazy(home.secret_key, str)(HOME)
DEBUG = False

# The address that people use, where it is not this machine's own. With https, a proxy in front holds the certificate.
_site = environment.address("AUTHORITY_EDITOR_URL", ["http", "https"], "https://authorities.example.org")
_https = _site is not None and _site.scheme == "https"
SITE_URL = f"{_site.scheme}://{_site.netloc.lower()}" if _site else ""
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *([split_domain_port(_site.netloc)[0]] if _site else [])]
CSRF_TRUSTED_ORIGINS = [SITE_URL] if _site else []
TRUSTED_PROXY = environment.text("AUTHORITY_EDITOR_PROXY", "127.0.0.1" if _https else "")
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = _https
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = _https
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if _https else 0
SECURE_REDIRECT_EXEMPT = ["^healthz$"]
CSRF_FAILURE_VIEW = "editor.views.errors.stale_form"

INSTALLED_APPS = [
    "editor",
    "authorities",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.postgres",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "allauth.account",
    "allauth.socialaccount",
    "axes",
    "django_htmx",
    "procrastinate.contrib.django",
    "template_partials",
]
# Only a worker needs every job loaded. Discovering them would slow the start of each command.
PROCRASTINATE_AUTODISCOVER_MODULE_NAME = ""
PROCRASTINATE_IMPORT_PATHS = ["editor.tasks"]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "editor.middleware.content_security_policy",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "editor.middleware.second_factor",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "editor.middleware.ReadPermissionMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "editor.urls"
LOGIN_URL = "login"
LOGIN_REDIRECT_URL = "/"
LOGOUT_REDIRECT_URL = "login"

SESSION_ENGINE = "editor.sessions"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "editor.authentication.Backend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
SOCIALACCOUNT_ADAPTER = "editor.identity_provider.Adapter"
# By name and address together: a library shares one address, and a stranger must not lock a cataloger out.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=10)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_LOCKOUT_CALLABLE = "editor.views.errors.locked_out"
AXES_DISABLE_ACCESS_LOG = True
# The log names the address, but not the name: people type passwords there by mistake.
AXES_SENSITIVE_PARAMETERS = ["username"]
AXES_ENABLE_ADMIN = AXES_VERBOSE = False

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "editor.context_processors.change_counts",
            ],
        },
    }
]

DATABASES = {"default": environment.database(HOME)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("es", "Español"), ("fr", "Français")]
LOCALE_PATHS = [PACKAGE / "locale"]
LANGUAGE_COOKIE_AGE = 400 * 24 * 3600  # the longest that browsers allow
TIME_ZONE = environment.time_zone()

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS / "static"]
# Static files are served from where they lie, so an installation needs no collectstatic step.
WHITENOISE_USE_FINDERS = True

# It is not a setting in the site, where it would let an admin read any file on the server.
WATCHED_FOLDER = Path(environment.text("AUTHORITY_EDITOR_WATCHED_FOLDER") or HOME / "incoming")
# Nor is this: an admin could otherwise have every password hash written wherever the server may write.
BACKUP_FOLDER = Path(environment.text("AUTHORITY_EDITOR_BACKUP_FOLDER") or HOME / "backups")

MEDIA_ROOT = HOME / "uploads"
STORAGES = {
    "default": environment.upload_storage(),
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
FILE_UPLOAD_PERMISSIONS = 0o600
FILE_UPLOAD_DIRECTORY_PERMISSIONS = 0o700
MAX_UPLOAD_BYTES = environment.number("AUTHORITY_EDITOR_MAX_UPLOAD_BYTES", 32 * 2**30)
# A record of 250 fields and 1,500 subfields posts about 5,000 inputs.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 50_000
DATA_UPLOAD_MAX_MEMORY_SIZE = 16 * 2**20

EMAIL_HOST, EMAIL_PORT, EMAIL_HOST_USER, EMAIL_HOST_PASSWORD, EMAIL_USE_TLS, EMAIL_USE_SSL = environment.smtp()
EMAIL_BACKEND = f"django.core.mail.backends.{'smtp' if EMAIL_HOST else 'dummy'}.EmailBackend"
EMAIL_TIMEOUT = 15
DEFAULT_FROM_EMAIL = environment.text(
    "AUTHORITY_EDITOR_MAIL_FROM", f"authority-editor@{ALLOWED_HOSTS[-1] if _site else 'localhost'}"
)

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"line": {"format": "%(asctime)s %(levelname)s %(message)s", "datefmt": "%Y-%m-%d %H:%M:%S"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "line"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"level": "WARNING"},
        # Not every 404, nor every moment when all threads are busy.
        "django.request": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}

# A library's own field definitions, if they are not in HOME / "local-fields.yaml".
LOCAL_DEFINITIONS = environment.text("AUTHORITY_EDITOR_DEFINITIONS") or None

# Asked only where an admin has switched it on.
LC_SUGGEST_URL = "https://id.loc.gov"

# Other addresses for outside services, by their keys, such as a mirror's or a stand-in's.
OUTSIDE_ADDRESSES: dict[str, str] = {}
OUTSIDE_LOOPBACK_ONLY = False
USER_AGENT = f"AuthorityEditor/{__version__}"

# Formats of export that a wing writes. Each is a subclass of `authorities.exporting.BatchWriter`.
EXPORT_WRITERS = dict.fromkeys(("ttl", "jsonld"), "authorities.publishing.rdf.RdfWriter")
