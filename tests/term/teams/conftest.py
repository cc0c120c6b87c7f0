from tests.submissions.conftest import renders

__all__ = ["renders"]
