"""The text that a reader would see in a web page, a mail or a forum post, with plain digits and letters."""

import codecs
import html
import quopri
import re
import unicodedata
import warnings

_BLOCKS = "br|p|div|tr|li|h[1-6]|pre|table|ul|ol|dd|dt|hr|blockquote|section|article|body|html|title|textarea"
_INLINE = "a|b|i|u|s|em|strong|span|font|code|tt|kbd|samp|mark|small|big|wbr|sub|sup|bdi|bdo"
_IS_PAGE = re.compile(rf"<(?:/[a-z][\w:]{{0,20}}>|br\s?/?>|!doctype|(?:{_BLOCKS})[ >])", re.IGNORECASE)
_UNSEEN = re.compile(r"<!--.*?(?:-->|\Z)|<(script|style)\b.*?(?:</\1\s*>|\Z)", re.IGNORECASE | re.DOTALL)
# What looks like a byte in angle brackets is one.
_TAG = re.compile(r"<(/?)(?![a-f][0-9][\s>])([a-z][\w:-]*+)([^<>]*+)>", re.IGNORECASE)
_BLOCK_NAMES, _INLINE_NAMES = frozenset(_BLOCKS.split("|")), frozenset(_INLINE.split("|"))
# Their attributes describe the page, and may quote the first half of a message.
_DESCRIBING = frozenset(("meta", "link", "img", "td", "th", "tbody", "thead"))
_ENTITY = re.compile(r"&(?:amp;)?(#[0-9]{1,7};|#[xX][0-9a-fA-F]{1,6};|nbsp;?|[a-zA-Z]{2,16};)")
_FORUM_TAG = re.compile(r"\[/?(?:b|i|u|code|quote|color|size|font)(?:=[^\[\]\n]{0,40})?\]", re.IGNORECASE)
_PYTHON_BYTES = re.compile(r"""\bb(?:'(\\xf0.*?\\xf7)'|"(\\xf0.*?\\xf7)"|['"]\\xf0.*)""")
# Word processors turn 0x4 into a product.
_SIGNS = {"\N{MULTIPLICATION SIGN}": "x", "\N{ARABIC DECIMAL SEPARATOR}": "."}


def visible(text: str) -> str:
    if "quoted-printable" in text[:20_000]:
        text = quopri.decodestring(text.encode(errors="replace")).decode(errors="replace")
    if _is_page(text):
        # Neighbouring elements are apart, though a tag within a word does not divide it.
        text = _TAG.sub(_for_tag, _UNSEEN.sub(" ", text).replace("><", "> <"))
    if "&" in text:
        text = _ENTITY.sub(lambda entity: html.unescape(f"&{entity[1]}"), text)
    if "[/" in text:
        text = _FORUM_TAG.sub("", text)
    if "\\xf0" in text:
        text = _PYTHON_BYTES.sub(_python_bytes, text)
    return plain_characters(text)


def plain_characters(text: str) -> str:
    """ASCII for the digits of any script and for wide letters, and nothing for what cannot be seen."""
    return text if text.isascii() else text.translate({ord(one): _plain(one) for one in set(text)})


def unseen(text: str) -> str:
    """A page's scripts and comments."""
    return "\n".join(one[0] for one in _UNSEEN.finditer(text)) if _is_page(text) else ""


def _is_page(text: str) -> bool:
    return "<" in text and bool(_IS_PAGE.search(text))


def _for_tag(tag: re.Match[str]) -> str:
    name = tag[2].lower()
    if name in _INLINE_NAMES:
        return ""
    if name in _BLOCK_NAMES:
        return "\n" if tag[1] or name in ("br", "hr", "p", "li", "tr") else " "
    # A form's field or an XML element may hold a message as an attribute.
    return " " if name in _DESCRIBING else f" {tag[3]} "


def _python_bytes(literal: re.Match[str]) -> str:
    """Python prints some bytes as letters."""
    try:
        with warnings.catch_warnings(action="ignore"):
            escaped = literal[1] or literal[2]
            return codecs.decode(escaped, "unicode_escape").encode("latin-1").hex(" ") if escaped else literal[0]
    except UnicodeError:
        return literal[0]


def _plain(character: str) -> str:
    if character.isdecimal():
        return str(int(character))
    category = unicodedata.category(character)
    if category in ("Cf", "Zs", "Zl", "Zp"):
        return {"Cf": "", "Zs": " "}.get(category, "\n")
    is_other_width = unicodedata.decomposition(character).startswith(("<wide>", "<font>", "<small>"))
    return unicodedata.normalize("NFKC", character) if is_other_width else _SIGNS.get(character, character)
