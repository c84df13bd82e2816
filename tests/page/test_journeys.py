"""An organiser's ways through the page, in Chromium."""

import io
import itertools
import random
import re
import shutil
import subprocess
import zipfile
from collections import Counter

from playwright.sync_api import expect
from visitor import BUILD, COMMAND, csv_of, rows_in

CHOICES = {
    "Amara": ["Choir", "Judo", "Chess"],
    "Björn": ["Choir", "Art", "Judo"],
    "Chloé": ["Choir", "Chess", "Art"],
    "Dmitri": ["Judo", "Choir", "Art"],
    "Esra": ["Choir", "Judo", "Art"],
    "Farid": ["Art", "Judo", "Choir"],
    "Greta": ["Judo", "Art", "Chess"],
    "Hiro": ["Judo", "Choir", "Chess"],
}
FORM = csv_of(
    [["Timestamp", "Your name", "First choice", "Second choice", "Third choice", "Anything else?"]]
    + [
        [
            f"2027-01-11 08:{10 + 3 * at}:07",
            name,
            *own,
            "" if at % 5 else f"Thank you, from {name}!",
        ]
        for at, (name, own) in enumerate(CHOICES.items())
    ]
)


def total_of(plan):
    assert max(Counter(slot for _, slot in plan).values()) <= 2
    return sum(CHOICES[name].index(slot) + 1 for name, slot in plan)


def least_total(**pinned):
    options = [[pinned[name]] if name in pinned else own for name, own in CHOICES.items()]
    return min(
        total_of(list(zip(CHOICES, slots, strict=True)))
        for slots in itertools.product(*options)
        if max(Counter(slots).values()) <= 2
    )


def sheet_in(workbook):
    return zipfile.ZipFile(io.BytesIO(workbook)).read("xl/worksheets/sheet1.xml")


def test_a_form_export_becomes_a_downloaded_plan(visit, tmp_path):
    user = visit()
    user.photograph("start")
    (tmp_path / "clubs.csv").write_text(FORM)
    user.choose("Choose a file", tmp_path / "clubs.csv")
    expect(user.title).to_have_text("No plan fits")
    roles = ["Not used", "Name", "Choice", "Choice", "Choice", "Not used"]
    expect(user.page.locator("thead button")).to_have_text(roles)
    user.click("Let every slot hold 2")
    expect(user.page.get_by_label("Each slot holds")).to_have_value("2")
    plan = user.plan()
    assert total_of(plan) == least_total()
    ranks = Counter(CHOICES[name].index(slot) for name, slot in plan)
    tally = [str(ranks[rank]) for rank in range(max(ranks) + 1)]
    expect(user.page.locator(".tally b")).to_have_text(tally)
    user.photograph("plan")
    user.page.get_by_role("tab", name="Your sheet").click()
    user.photograph("sheet")

    user.page.get_by_role("tab", name="By slot").click()
    judo = user.page.get_by_role("row").filter(has_text="Judo").get_by_role("button")
    expect(judo).to_have_text([name for name, slot in plan if slot == "Judo"])
    user.photograph("slots")
    user.click("Farid")
    user.click("Choir (3)")
    extra = least_total(Farid="Choir") - least_total()
    expect(user.dialog).to_contain_text(f"which is {extra} more than the minimum")
    user.photograph("what-if")
    user.click("Pin it and solve again")
    plan = user.plan()
    assert ["Farid", "Choir"] in plan and total_of(plan) == least_total(Farid="Choir")

    table = user.download("CSV")
    assert rows_in(table) == plan
    assert user.run_copied_command().read_bytes() == table
    workbook = user.download("Excel")
    assert re.findall("<t>(.*?)</t>", sheet_in(workbook).decode())[2:] == sum(plan, [])
    assert sheet_in(user.run_copied_command().read_bytes()) == sheet_in(workbook)
    report = user.download("Report")
    assert report == user.run_copied_command().read_bytes()
    assert re.findall("<b>(.*?)</b>", report.decode())[:8] == [slot for _, slot in plan]
    user.click("Calendar")
    expect(user.outcome).to_contain_text("a calendar needs slots with dates")


def test_a_click_settles_an_ambiguous_table(visit):
    user = visit()
    cells = "Name\tDays off\nAmara\tMon, Tue\nBjörn\tTue, Wed\nChloé\tMon, Wed\n"
    user.page.evaluate("text => navigator.clipboard.writeText(text)", cells)
    user.page.keyboard.press("Control+V")
    expect(user.title).to_have_text("One question about your sheet")
    assert user.marked() == ["B1"]
    user.photograph("question")
    user.click("What each cannot take is in column B")
    expect(user.page.locator("thead button")).to_have_text(["Name", "Cannot take"])
    user.photograph("settled")
    assert user.plan() == [["Amara", "Wed"], ["Björn", "Mon"], ["Chloé", "Tue"]]
    assert user.download("Save the cells as pasted.tsv").decode() == cells
    user.click("Undo")
    expect(user.title).to_have_text("One question about your sheet")


def test_a_clash_is_marked_and_mended_by_keyboard_alone(visit):
    table = 'Name,Can do,Not with\nAmara,Mon,\nBjörn,"Tue, Wed",\nChloé,Mon,Amara\nDmitri,Wed,\n'
    user = visit("rota.csv", table)
    expect(user.outcome).to_contain_text("Amara and Chloé can only take Mon")
    assert user.marked() == ["A2", "B2", "A4", "B4"]
    user.photograph("shortage")
    user.press("Let Mon hold 2")
    expect(user.outcome).to_contain_text("must be apart")
    assert user.marked() == ["A2", "B2", "A4", "B4", "C4"]
    user.photograph("clash")
    user.press("Let Chloé and Amara share a slot (ignore cell C4)")
    expect(user.title).to_have_text("Everyone has a place")
    user.photograph("mended")

    user.press("Björn")
    user.press("Wed")
    expect(user.dialog).to_contain_text("Björn cannot take Wed: Dmitri can only take Wed")
    user.page.keyboard.press("Escape")
    expect(user.button("Björn")).to_be_focused()
    user.tab_to(user.page.get_by_role("tab", name="By name"))
    user.page.keyboard.press("ArrowRight")
    expect(user.page.locator(".slots td:first-child")).to_have_text(["Mon", "Tue", "Wed"])
    assert user.plan() == [["Amara", "Mon"], ["Björn", "Tue"], ["Chloé", "Mon"], ["Dmitri", "Wed"]]


def test_roles_and_rules_are_changed_on_a_dropped_file(visit):
    user = visit()
    table = "Name,Badge,Can do,Pal\nAnn,Owl,Mon; Tue,Bob\nBob,Fox,Tue; Wed,\nCy,Elk,Mon; Tue,\n"
    dropped = user.page.evaluate_handle(
        "text => { let t = new DataTransfer(); t.items.add(new File([text], 't.csv')); return t }",
        table,
    )
    user.page.dispatch_event("body", "drop", {"dataTransfer": dropped})
    user.click("Ann")
    user.page.dispatch_event("body", "drop", {"dataTransfer": dropped})
    expect(user.dialog).to_be_hidden()  # a pin in it would bring back the table before
    user.settle()
    user.enter("Each slot holds", "2")
    user.click("Column D: A rule?")
    user.photograph("role")
    user.click("Together with")
    assert user.plan() == [["Ann", "Tue"], ["Bob", "Tue"], ["Cy", "Mon"]]

    user.click("Add a rule")
    user.page.get_by_label("Name", exact=True).fill("Ann")
    user.photograph("rule")
    user.enter("Other name", "Bob")
    expect(user.outcome).to_contain_text("cannot be both apart and together")
    user.click("Column D: Together with")
    user.click("Nothing to use")
    plan = dict(user.plan())
    assert plan["Ann"] != plan["Bob"]
    user.click("Remove: Apart: Ann and Bob")
    user.page.get_by_role("tab", name="Your sheet").click()
    user.click("Column B: Not used")
    user.click("The names")
    assert [name for name, _ in user.plan()] == ["Owl", "Fox", "Elk"]


def test_a_grid_stays_a_grid_when_a_column_is_set_aside(visit):
    user = visit("vans.csv", "Van,Docks,Market,Station\nBlue,8,4,1\nRed,7,5,2\n")
    user.click("Lower numbers are better")
    user.click("Column D: Slot")
    user.click("Nothing to use")
    assert user.plan() == [["Blue", "Market"], ["Red", "Docks"]]


def test_further_files_workbooks_and_calendars(visit, tmp_path):
    examples = BUILD.parent / "examples"
    user = visit("conference.csv", (examples / "conference.csv").read_text())
    plan = user.plan()

    def events(calendar):
        return re.findall(rb"(?m)^(?:SUMMARY|DTSTART|LOCATION).*", calendar)

    calendar = user.download("Calendar")
    assert calendar.count(b"BEGIN:VEVENT") == len(plan)
    assert events(user.run_copied_command().read_bytes()) == events(calendar)

    shutil.copy(examples / "class-projects.csv", tmp_path / "-slots.csv")
    subprocess.run(
        [COMMAND, "filter", examples / "talks.csv", "--capacity", "2", "-qo", tmp_path / "t.xlsx"],
        check=True,
    )
    user.button("Open another").click()
    user.choose("Choose a file", tmp_path / "t.xlsx")
    expect(user.outcome).to_contain_text("Amara, Björn and Dmitri can only take Mon and Tue")

    shutil.copy(examples / "class.csv", tmp_path)
    user.button("Open another").click()
    user.choose("Choose a file", tmp_path / "class.csv")
    user.page.get_by_text("More", exact=True).click()
    user.choose("Add a table of slots and sizes", tmp_path / "-slots.csv")
    expect(user.page.locator("#decisions")).to_contain_text("Slots from -slots.csv")
    user.click("Give those left over a slot that they did not choose")
    expect(user.title).to_have_text("Everyone has a place")
    assert min(Counter(slot for _, slot in user.plan()).values()) >= 2
    assert user.download("CSV") == user.run_copied_command().read_bytes()


def visit_hard_table(visit):
    """The cheapest colouring of a random graph: one is soon found, and none is proved best."""
    draw, people, slots = random.Random(1), range(100), [f"Room {at}" for at in range(24)]
    rivals = [[b for b in range(a) if draw.random() < 0.5] for a in people]
    rows = [
        [
            f"p{a}",
            *(draw.randint(1, 9) + at * 10 for at, _ in enumerate(slots)),
            "; ".join(f"p{b}" for b in rivals[a]),
        ]
        for a in people
    ]
    user = visit("hard.csv", csv_of([["Name", *slots, "Not with"], *rows]))
    user.enter("Each slot holds", "100")
    return user, rivals


def test_a_long_search_shows_progress_and_stops_with_the_plan_that_is_downloaded(visit):
    user, rivals = visit_hard_table(visit)
    user.button("Lower numbers are better").click()
    expect(user.page.locator("#progress")).to_contain_text("Best so far")
    expect(user.page.get_by_label("Lower numbers are better")).to_be_checked()
    user.photograph("progress")
    user.click("Stop")
    expect(user.title).to_have_text("Stopped: the best plan so far")
    plan = user.plan()
    assert all(plan[a][1] != plan[b][1] for a, own in enumerate(rivals) for b in own)
    assert rows_in(user.download("CSV")) == plan
    assert re.findall(r"<b>(Room \d+)</b>", user.download("Report").decode())[:100] == [
        slot for _, slot in plan
    ]


def test_changes_during_a_long_search_add_up(visit):
    user, _ = visit_hard_table(visit)
    user.click("p0")
    user.dialog.get_by_role("button", name="Room 3 ").click()
    user.click("Pin it and solve again")
    user.button("Lower numbers are better").click()
    user.button("p0").click()
    user.button("Unpin").click()
    expect(user.page.locator("#decisions li")).to_have_count(0)
    expect(user.page.get_by_label("Lower numbers are better")).to_be_checked()

    user.page.get_by_role("tab", name="Your sheet").click()
    for column in "BC":
        user.button(f"Column {column}: Slot").click()
        user.button("Nothing to use").click()
        expect(user.button(f"Column {column}: Not used")).to_be_visible()
    expect(user.button("Column B: Not used")).to_be_visible()
    expect(user.button("Stop")).to_be_visible()


def test_the_number_of_the_draw_gives_another_plan(visit):
    user = visit("t.csv", csv_of([["Name", "Earliest", "Latest"], *([n, 1, 6] for n in "UVWXYZ")]))
    first = user.plan()
    user.page.get_by_text("More", exact=True).click()
    user.enter("Number of the draw", "7")
    expect(user.title).to_have_text("Everyone has a place")
    assert user.plan() != first
    assert user.download("CSV") == user.run_copied_command().read_bytes()
    user.click("U")
    user.click("3")
    expect(user.dialog).to_contain_text("U can take 3")


def test_every_setting_is_an_option_that_each_question_takes(visit):
    user = visit("t.csv", "Name,Can do\nAnn,Mon\nBob,Tue\n")
    user.page.get_by_text("More", exact=True).click()
    for control in user.page.locator("input[data-option]").all():
        if control.get_attribute("type") == "checkbox":
            control.check()
        else:
            control.fill("1")
            control.press("Enter")
        user.settle()
        assert "--help" not in user.outcome.inner_text()
        user.click("Undo")


def test_a_file_that_is_too_large_is_refused_as_the_command_does(visit, tmp_path):
    with (tmp_path / "large.csv").open("wb") as large:
        large.truncate(2**28 + 1)
    words = [COMMAND, "read", "large.csv"]
    refusal = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True).stderr
    message = re.search("large.csv: .* MiB", refusal)[0]
    user = visit("clubs.csv", FORM)
    user.page.get_by_text("More", exact=True).click()
    user.choose("Stay close to an earlier plan", tmp_path / "large.csv")
    expect(user.dialog).to_contain_text(message)
    user.click("Close")
    user.button("Open another").click()
    user.choose("Choose a file", tmp_path / "large.csv")
    expect(user.page.get_by_role("alert")).to_have_text(message)


def test_ten_thousand_rows_are_shown_a_page_at_a_time(visit):
    rows = [[f"Person {at}", at + 1, at + 1] for at in range(10_000)]
    rows[9_000][1:] = [17, 17]
    user = visit("many.csv", csv_of([["Name", "Earliest", "Latest"], *rows]))
    assert user.marked() == [column + row for row in ("18", "9002") for column in "ABC"]
    user.click("Place as many as possible, and leave out the rest")
    expect(user.title).to_have_text("9,999 of 10,000 have a place")
    user.click("Next")
    assert user.plan()[0] == ["Person 100", "101"]
    assert user.page.locator("*").count() < 2_000
    user.page.get_by_label("Find a name or slot").fill("person 9876")
    assert user.plan() == [["Person 9876", "9877"]]


def test_hostile_names_stay_text_on_the_page_and_in_the_command(visit):
    slots = [
        "<img src=x onerror=alert(1)>",
        "$(touch made) `touch made`",
        'it\'s "so" \\ !!',
        "--all",
    ]
    names = ["<script>alert(1)</script>", "--help", "[a]'; touch made #", "esc\x1b[2J\u202e"]
    table = csv_of([["Name", *slots], *([name, *"x" * len(slots)] for name in names)])
    user = visit("-<b>$(touch made)'.csv", table)
    wanted = [list(pair) for pair in zip(names, slots, strict=True)]
    for name, slot in wanted:
        user.page.locator("#view button.link").nth(names.index(name)).click()
        assert "\u202e" not in user.dialog.inner_text()
        user.click(slot)
        user.click("Pin it and solve again")
    for tab in ("Your sheet", "By slot", "By name"):
        user.page.get_by_role("tab", name=tab).click()
        assert user.page.locator("main :is(img, script, b:not(.tally b))").count() == 0
    assert user.plan() == [[name.replace("\u202e", "\ufffd"), slot] for name, slot in wanted]
    user.photograph("hostile")
    assert user.download("CSV") == user.run_copied_command().read_bytes()
