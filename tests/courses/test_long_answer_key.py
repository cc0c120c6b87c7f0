from reports.pdf import parts_to_pdf
from rivetsite.courses import printouts
from tests.factories import AllocationFactory
from tests.pages import pdf_pages


def test_a_key_in_parts_has_the_pages_of_a_whole_one_each_numbered_and_headed(db, monkeypatch):
    assignment = AllocationFactory().assignment
    AllocationFactory.create_batch(19, assignment=assignment)
    whole = pdf_pages(parts_to_pdf(printouts.answer_key_parts(assignment)))
    monkeypatch.setattr(printouts, "KEYS_IN_A_PART", 9)
    parts = printouts.answer_key_parts(assignment)
    assert len(parts) == 3 and len(whole) > 2
    assert pdf_pages(parts_to_pdf(parts)) == whole
    for number, page in enumerate(whole, 1):
        assert page.count("Ответы к вариантам: Лабораторная работа") == 1 and page.endswith(f" {number}")
