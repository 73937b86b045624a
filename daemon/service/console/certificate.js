// The customer's certificate, printed with one click.

import { url } from "./api.js";
import { say } from "./words.js";

const LOOK_EVERY_MS = 100;

/** Opens the certificate of these tests with the browser's print dialog. Resolves to why it could not, or else to null. */
export async function printCertificate(ids) {
  const [id, ...also] = ids;
  const page = open(url(["tests", id, "certificate"], { also, format: "html" })); // at once, or a browser blocks it
  if (!page) return say("certificate.blocked");
  try {
    while (!page.closed && (page.location.href === "about:blank" || page.document.readyState !== "complete")) {
      await new Promise((resolve) => setTimeout(resolve, LOOK_EVERY_MS));
    }
    if (page.closed) return null;
    if (page.document.contentType === "text/html") {
      page.print();
      return null;
    }
    const refusal = JSON.parse(page.document.querySelector("pre").textContent);
    page.close();
    return refusal.reasons[0]?.message ?? refusal.detail;
  } catch {
    page.close(); // it holds the browser's own page for an address that does not answer
    return say("certificate.failed");
  }
}
