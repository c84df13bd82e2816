"""What a user does on the page."""

import csv
import io
import os
import subprocess
from pathlib import Path

from playwright.sync_api import expect

BUILD = Path(__file__).resolve().parents[2] / "build"
COMMAND = BUILD / "alldiff"
expect.set_options(timeout=30_000)


def csv_of(rows):
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def rows_in(content):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))[1:]


class Visitor:
    DESKTOP = {"width": 1200, "height": 760}
    PHONE = {"width": 360, "height": 740}

    def __init__(self, page, folder):
        self.page, self.folder = page, folder
        self.outcome = page.locator("#outcome")
        self.title = self.outcome.locator("h2")
        self.dialog = page.get_by_role("dialog")

    def settle(self):
        self.page.wait_for_selector("#desk[aria-busy=false]")

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def click(self, name):
        self.button(name).click()
        self.settle()

    def choose(self, name, path):
        with self.page.expect_file_chooser() as chooser:
            self.button(name).click()
        chooser.value.set_files(path)

    def enter(self, label, text):
        self.page.get_by_label(label).fill(text)
        self.page.keyboard.press("Enter")
        self.settle()

    def tab_to(self, target):
        """With the Tab key alone."""
        for _ in range(80):
            if target.evaluate("target => target === document.activeElement"):
                return
            self.page.keyboard.press("Tab")
        raise AssertionError(f"the keyboard does not reach {target}")

    def press(self, name):
        self.tab_to(self.button(name))
        self.page.keyboard.press("Enter")

    def plan(self):
        """As pairs of a name and a slot."""
        self.page.get_by_role("tab", name="By name").click()
        return self.page.locator(".people tbody tr").evaluate_all(
            "rows => rows.map(row => [0, 1].map(at => row.cells[at].firstChild.textContent))"
        )

    def marked(self):
        return self.page.locator("td.marked").evaluate_all(
            "cells => cells.map(cell => 'ABCDEFGHIJ'[cell.cellIndex - 1]"
            " + cell.parentNode.cells[0].textContent)"
        )

    def download(self, name):
        with self.page.expect_download() as coming:
            self.button(name).click()
        return Path(coming.value.path()).read_bytes()

    def run_copied_command(self):
        """In a shell, beside the table. Returns the one file that it makes."""
        self.button("Copy the command").click()
        expect(self.outcome).to_contain_text("Copied.")
        command = self.page.evaluate("navigator.clipboard.readText()")
        assert command.isprintable()
        before = set(self.folder.iterdir())
        path = f"{BUILD}{os.pathsep}{os.environ['PATH']}"
        subprocess.run(["bash", "-c", command], cwd=self.folder, env={"PATH": path}, check=True)
        (made,) = set(self.folder.iterdir()) - before
        return made

    def photograph(self, name):
        """Into build/screenshots, at both widths. Nothing may stick out at the side."""
        settings = self.page.locator("#settings")
        for label, size in (("phone", self.PHONE), ("desktop", self.DESKTOP)):
            self.page.set_viewport_size(size)
            assert self.page.evaluate("document.documentElement.scrollWidth") <= size["width"]
            settings.evaluate("(panel, open) => panel.open = open", label == "desktop")
            path = BUILD / "screenshots" / f"{name}-{label}.png"
            self.page.screenshot(path=path, full_page=not self.dialog.is_visible())
