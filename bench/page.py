"""Times the page in Chromium on 10,000 rows, from each action to the next painted frame."""

import random
import shutil
import statistics
import subprocess
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

COMMAND = Path(__file__).resolve().parent.parent / "build" / "alldiff"
PEOPLE, SLOTS, CHOICES, CAPACITY = 10_000, 500, 5, 22
REPEATS = 5
# Playwright's own wait looks only every half second.
APPEARED = """async selector => {
  while (!document.querySelector(selector)) await new Promise(requestAnimationFrame)
}"""
PAINTED = "new Promise(done => requestAnimationFrame(() => setTimeout(done)))"


def form() -> str:
    draw = random.Random(1)
    lines = ["Timestamp,Name," + ",".join(f"Choice {rank + 1}" for rank in range(CHOICES))]
    for person in range(PEOPLE):
        choices = ",".join(f"Club {slot}" for slot in draw.sample(range(SLOTS), CHOICES))
        lines.append(f"2027-01-11 08:{person % 60:02}:00,Person {person},{choices}")
    return "\n".join(lines)


def steps(page: Page, table: Path) -> dict[str, Callable[[], object]]:
    def click(selector: str, then: str) -> None:
        page.dispatch_event(selector, "click")
        page.evaluate(APPEARED, then)

    def choose() -> None:
        with page.expect_file_chooser() as chooser:
            page.click("#choose")
        chooser.value.set_files(table)
        page.evaluate(APPEARED, "#outcome .bad")

    def solve() -> None:
        page.fill("[data-option='--capacity']", str(CAPACITY))
        page.keyboard.press("Enter")
        page.evaluate(APPEARED, "#outcome .good")

    def ask() -> None:
        click("#view .link >> nth=0", "dialog h3")
        click("dialog .stack .stack button >> nth=-1", ".verdict")

    def download() -> None:
        with page.expect_download():
            page.dispatch_event("#outcome .primary", "click")

    return {
        "From choosing the file to the sheet, its clash and mends": choose,
        "From a new size to the best plan": solve,
        "The plan by slot": lambda: click("#tab-slots", ".slots"),
        "Finding a name": lambda: page.fill("#search", "Person 9876"),
        "Opening a person, and the cost of another slot": ask,
        "Pinning it and solving again": lambda: click(
            "dialog .primary", "[aria-busy=false] #decisions li"
        ),
        "Downloading the workbook": download,
    }


def main() -> None:
    seconds = defaultdict(list)
    with (
        tempfile.TemporaryDirectory() as folder,
        subprocess.Popen([COMMAND, "open", "--no-browser"], stdout=subprocess.PIPE) as server,
        sync_playwright() as playwright,
    ):
        try:
            assert server.stdout
            address = server.stdout.readline().decode().strip()
            (table := Path(folder, "form.csv")).write_text(form())
            page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
            for _ in range(REPEATS):
                page.goto(address)
                for name, step in steps(page, table).items():
                    start = time.perf_counter()
                    step()
                    page.evaluate(PAINTED)
                    seconds[name].append(time.perf_counter() - start)
        finally:
            server.terminate()
    print("| Step | Median (s) |\n|---|--:|")
    for name, times in seconds.items():
        print(f"| {name} | {statistics.median(times):.2f} |")


if __name__ == "__main__":
    main()
