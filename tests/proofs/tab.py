"""A Selenium browser, with the waits that a page needs."""

from selenium.common.exceptions import NoSuchElementException, StaleElementReferenceException
from selenium.webdriver import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

from tests.pages import pdf_text

PATIENCE = 60
TO_MIDDLE = """const [element, done] = arguments;
const scroll = (block) => element.scrollIntoView({ block, behavior: "instant" });
scroll("center");
const { left, top } = element.getBoundingClientRect();
// The scheme sticks to the top, and may reach past the middle.
if (document.elementFromPoint(left + 8, top + 2)?.closest(".scheme")) scroll("end");
requestAnimationFrame(() => requestAnimationFrame(() => done()));"""


class Tab:
    def __init__(self, driver, folder):
        self.driver, self.folder = driver, folder
        driver.command_executor.client_config.timeout = PATIENCE  # By default a silent driver is awaited for ever.

    def wait(self, condition, what):
        passing = (NoSuchElementException, StaleElementReferenceException)
        return WebDriverWait(self.driver, PATIENCE, 0.05, passing).until(lambda _driver: condition(), what)

    def all(self, selector):
        return self.driver.find_elements(By.CSS_SELECTOR, selector)

    def find(self, selector):
        """The first match, once it is there and its page has loaded."""
        found = self.wait(lambda: self.all(selector), selector)[0]
        self.wait(lambda: self.driver.execute_script("return document.readyState") == "complete", "the page's load")
        return found

    def each(self, selector, name):
        script = "return [...document.querySelectorAll(arguments[0])].map((element) => element[arguments[1]])"
        return self.driver.execute_script(script, selector, name)

    def expect_text(self, selector, text):
        self.wait(lambda: text in " ".join(" ".join(self.each(selector, "innerText")).split()), f"{text} in {selector}")

    def show(self, selector):
        element = self.find(selector)
        self.driver.execute_async_script(TO_MIDDLE, element)
        return element

    def click(self, selector):
        self.show(selector).click()

    def type(self, *keys):
        ActionChains(self.driver).send_keys(*keys).perform()

    def fill(self, selector, text):
        self.click(selector)
        self.type(text)

    def faults(self):
        return self.driver.execute_script("return sessionStorage.faults ?? ''")

    def look(self, name):
        """Takes a screenshot. No page so far has had a script error, and this one does not scroll sideways."""
        self.find("main")
        self.driver.save_screenshot(self.folder / f"{name}.png")
        assert self.faults() == ""
        assert self.each("html", "scrollWidth") <= self.each("html", "clientWidth"), f"{name} is too wide"

    def download(self, selector):
        """The text of the PDF that the browser saves."""
        self.click(selector)

        def whole_files():
            return [file for file in self.folder.glob("*.pdf") if file.read_bytes().rstrip().endswith(b"%%EOF")]

        (file,) = self.wait(whole_files, "the download")
        return pdf_text(file.rename(file.with_suffix(".read")).read_bytes())
