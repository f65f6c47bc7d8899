from authorities.roles import Role, assign_role
from tests.protocols.test_api import Caller, problem
from tests.support import stored


def test_a_readers_token_reads_a_record_but_not_its_history(cataloger):
    address, caller = f"records/{stored('100 1#$aAshton, John').pk}", Caller(cataloger)
    assert caller.get(f"{address}/history").status_code == 200
    assign_role(cataloger, Role.READER)
    assert caller.get(address).status_code == 200
    problem(caller.get(f"{address}/history"), 403)
