import atexit
import os
import shutil
import sys
import tempfile

# Each test process has a data directory of its own, so a real installation is never touched.
# The commands that tests start inherit it, or are given another.
if "pytest" in sys.modules:
    os.environ["AUTHORITY_EDITOR_HOME"] = tempfile.mkdtemp(prefix="editor-tests-")
    atexit.register(shutil.rmtree, os.environ["AUTHORITY_EDITOR_HOME"], ignore_errors=True)
    for name in [name for name in os.environ if name.startswith("AUTHORITY_EDITOR_")]:
        if name != "AUTHORITY_EDITOR_HOME":
            del os.environ[name]

from editor.settings import *  # noqa: F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# The test client's `login` passes no request, which throttling needs. Its own tests switch it on.
AXES_ENABLED = False

# No test may reach a real service: the client raises an error for any host but loopback. See tests/stand_in.py.
OUTSIDE_LOOPBACK_ONLY = True
LC_SUGGEST_URL = ""
OUTSIDE_ADDRESSES = dict.fromkeys(["wikidata", "ror", "orcid"], "")
USER_AGENT = "AuthorityEditor/test"
