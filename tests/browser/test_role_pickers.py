from playwright.sync_api import expect

from tests.browser.driving import answer, settled, upload


def pick(page, title, role):
    page.get_by_role("combobox", name=f"Role of {title}").click()
    page.get_by_role("option", name=role, exact=True).click()


def test_a_refused_file_is_mended_with_the_pickers_alone(visit, server):
    page = visit(f"{server}/shop?slow_time_limit=0.1")
    settled(page)
    upload(page, b"Ticket;Where;Speed;Amount;Until\nT-1;Press;20;40;3\nT-2;Press;10;30;9\nT-3;Laser;5;5;2")
    main = page.get_by_test_id("stMain")
    expect(main.get_by_test_id("stAlert")).to_contain_text("No column holds the time")
    expect(main).not_to_contain_text("--")
    pick(page, "Speed", "Rate")
    expect(main.get_by_test_id("stAlert")).to_contain_text("no column gives the quantity")
    pick(page, "Amount", "Quantity")
    expect(main).to_contain_text("3 jobs on 1 machine, job times of 6 h in all")
    pick(page, "Where", "Machine")
    expect(main).to_contain_text("3 jobs on 2 machines")
    pick(page, "Until", "Due date")
    expect(answer(page)).to_contain_text("All 3 orders on time")

    upload(page, b"Ticket;Where;Speed;Amount;Until\nT-8;Press;10;40;3\nT-9;Laser;5;5;2", "next week.csv")
    expect(answer(page)).to_contain_text("1 of 2 orders on time; the other 1 h late")
