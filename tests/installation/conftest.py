import shutil

import pytest

from editor.installation.postgres.account import account_for
from tests.installation.support import Installation
from tests.support import PASSWORD


@pytest.fixture(scope="session")
def pattern(tmp_path_factory):
    """A migrated installation with no people and no records. Copying it is quicker than making another."""
    installation = Installation(tmp_path_factory.mktemp("pattern") / "home")
    installation.python("pass")
    return installation


@pytest.fixture
def make_installation(pattern, tmp_path):
    made = []

    def make(name="my home", **variables):
        installation = Installation(shutil.copytree(pattern.home, tmp_path / name), **variables)
        account = account_for(pattern.cluster.data)
        for path in (installation.cluster.data, *installation.cluster.data.rglob("*")):
            account.own(path)
        made.append(installation)
        return installation

    yield make
    for installation in made:
        installation.cluster.stop()
        shutil.rmtree(installation.home)


@pytest.fixture
def empty(make_installation):
    return make_installation()


@pytest.fixture
def staffed(empty):
    empty.run("adduser", "admin", "--role", "admin", "--password-stdin", given=PASSWORD)
    return empty
