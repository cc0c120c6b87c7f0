from tests.submissions.conftest import allocation, open_tab, renders, tab, teacher

__all__ = ["allocation", "open_tab", "renders", "tab", "teacher"]
