"""Any text as LaTeX in ASCII, which compiles with no package and stays text."""

import unicodedata

# A character that LaTeX has no command for is printed if the font has it. Otherwise a box of its
# size holds its code, in two lines. A Beamer frame refuses a definition with parameters, so
# \codepoint{59}{09} takes its two groups as the bodies of \codehigh and \codelow.
DEFINITIONS = "\n".join(
    [
        r"\protected\def\codepoint{\afterassignment\codenext\def\codehigh}",
        r"\def\codenext{\afterassignment\codeprint\def\codelow}",
        r'\def\codeprint{\ifdefined\Umathchar\iffontchar\font"\codehigh\codelow\relax',
        r'\symbol{"\codehigh\codelow}\else\codebox\fi\else\codebox\fi}',
        r"\def\codebox{\resizebox{0.8em}{!}{\fbox{\shortstack{\codehigh\\\codelow}}}}",
    ]
)

_GREEK = (
    "αalpha βbeta γgamma δdelta εepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi "
    "ρrho ςvarsigma σsigma τtau υupsilon φphi χchi ψpsi ωomega ϵepsilon ϑvartheta ϕphi µmu "
    "ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega ∆Delta"
)
_SYMBOLS = (
    "¬neg ∨vee ∧wedge ⊕oplus →rightarrow ←leftarrow ↔leftrightarrow ⇒Rightarrow ⇔Leftrightarrow "
    "⊤top ⊥bot ≤leq ≥geq ≠neq ≡equiv ∈in ∅emptyset ∞infty ±pm ·cdot ×times ✕times ★star ✓surd ℓell "
    "⊘oslash ⇄rightleftharpoons ⊨models ⊢vdash ∀forall ∃exists ∉notin ⊂subset ⊆subseteq ⊃supset "
    "⊇supseteq ∪cup ∩cap ∖setminus ⋀bigwedge ⋁bigvee ≺prec ≻succ ⪯preceq ⪰succeq ≈approx ∥parallel "
    "⟨langle ⟩rangle ↦mapsto ⇐Leftarrow ⟶longrightarrow ⟹Longrightarrow ⟺Longleftrightarrow "
    "↑uparrow ↓downarrow •bullet ∘circ ÷div ∑sum ✗times"
)
# The default fonts lack these, and LaTeX's fonts for European languages have them.
_EUROPEAN = (
    "«guillemotleft »guillemotright ‹guilsinglleft ›guilsinglright „quotedblbase ‚quotesinglbase "
    "þth ÞTH ðdh ÐDH đdj ĐDJ ąk{a} Ąk{A} ęk{e} Ęk{E} įk{i} Įk{I} ųk{u} Ųk{U}"
)
_COMMANDS = (
    {char: "\\" + char for char in "#$%&_{}"}
    # Bare, these would form ligatures, or be read as an option of the command before them.
    | {char: f"{{{char}}}" for char in "-`'[]*"}
    | {word[0]: f"$\\{word[1:]}$" for word in f"{_GREEK} {_SYMBOLS}".split()}
    | {word[0]: rf"\UseTextSymbol{{T1}}{{\{word[1:]}}}" for word in _EUROPEAN.split()}
    | dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))
    | {
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "<": "$<$",
        ">": "$>$",
        "|": r"\textbar{}",
        '"': r"\texttt{\symbol{34}}",
        "′": "$'$",
        "″": "$''$",
        "‴": "$'''$",
        "‘": "{`}",
        "’": "{'}",
        "“": "{``}",
        "”": "{''}",
        "–": "{--}",
        "—": "{---}",
        "−": "$-$",
        "…": r"\dots{}",
        "\N{NO-BREAK SPACE}": "~",
        "□": r"\raisebox{\depth}{\fbox{}}",  # The empty clause.
        "§": r"\S{}",
        "¿": r"\textquestiondown{}",
        "¡": r"\textexclamdown{}",
        "ı": r"\i{}",
        "Œ": r"\OE{}",
        "ß": r"\ss{}",
        "æ": r"\ae{}",
        "Æ": r"\AE{}",
        "œ": r"\oe{}",
        "ø": r"\o{}",
        "Ø": r"\O{}",
        "ł": r"\l{}",
        "Ł": r"\L{}",
    }
)
_ACCENTS = {
    "\N{COMBINING GRAVE ACCENT}": "`",
    "\N{COMBINING ACUTE ACCENT}": "'",
    "\N{COMBINING CIRCUMFLEX ACCENT}": "^",
    "\N{COMBINING TILDE}": "~",
    "\N{COMBINING MACRON}": "=",
    "\N{COMBINING OVERLINE}": "=",
    "\N{COMBINING BREVE}": "u",
    "\N{COMBINING DOT ABOVE}": ".",
    "\N{COMBINING DIAERESIS}": '"',
    "\N{COMBINING RING ABOVE}": "r",
    "\N{COMBINING DOUBLE ACUTE ACCENT}": "H",
    "\N{COMBINING CARON}": "v",
    "\N{COMBINING CEDILLA}": "c",
    "\N{COMBINING COMMA BELOW}": "textcommabelow",
}
_ABOVE = 230  # Unicode's class of the accents that stand over a letter, in place of an i's dot.


def escaped(text: str) -> str:
    pieces: list[str] = []
    for char in text:
        letter, *marks = list(unicodedata.normalize("NFD", char))
        if marks and letter.isascii() and all(mark in _ACCENTS for mark in marks):
            pieces.append(letter)
        elif char in _ACCENTS and pieces:
            marks = [char]
        else:
            pieces.append(_character(char))
            continue
        for mark in marks:
            if pieces[-1] == "i" and unicodedata.combining(mark) == _ABOVE:
                pieces[-1] = r"\i"
            pieces[-1] = f"\\{_ACCENTS[mark]}{{{pieces[-1]}}}"
    return "".join(pieces)


def _character(char: str) -> str:
    if char in _COMMANDS:
        return _COMMANDS[char]
    if char.isascii() and char.isprintable():
        return char
    kind, base = unicodedata.decomposition(char).partition(" ")[0], _base(char)
    if kind == "<sub>":
        return f"$_{base}$" if base.isdigit() else rf"\textsubscript{{{escaped(base)}}}"
    if kind == "<super>":
        return rf"\textsuperscript{{{escaped(base)}}}"
    if kind == "<font>":  # Such as the italic 𝑥 that is pasted from a paper.
        return escaped(base)
    code = f"{ord(char):04X}"
    return rf"\codepoint{{{code[:-2]}}}{{{code[-2:]}}}"


def _base(char: str) -> str:
    return unicodedata.normalize("NFKC", char)
