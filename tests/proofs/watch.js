// Keeps every page's faults in the tab's storage: WebKit's driver has no log, and a fault must outlive its page.
(() => {
  const keep = (fault) => (sessionStorage.faults = `${sessionStorage.faults ?? ""}${location.pathname}: ${fault}\n`);
  addEventListener("error", (event) => keep(event.message ?? `not loaded: ${event.target.src ?? event.target.href}`), true);
  addEventListener("unhandledrejection", (event) => keep(event.reason));
  addEventListener("securitypolicyviolation", (event) => keep(`${event.violatedDirective} forbids ${event.blockedURI}`));
})();
