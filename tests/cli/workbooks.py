"""Writes the workbooks of the tests into the working folder, part by part as Excel does."""
import sys
import zipfile

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
STRINGS = ["<t>worker</t>", "<r><t>Zo</t></r><r><t>ë, \"Z\"</t></r><rPh><t>ゾエ</t></rPh>"]
STYLES = (
    '<numFmts><numFmt numFmtId="164" formatCode="[h]:mm:ss"/>'
    '<numFmt numFmtId="165" formatCode="0.00 &quot;days&quot;"/>'
    '<numFmt numFmtId="166" formatCode="dd:hh:mm:ss"/>'
    '<numFmt numFmtId="167" formatCode="[$€-407]\\ 0.00"/>'
    '<numFmt numFmtId="168" formatCode="&quot;$&quot;0.00"/>'
    '<numFmt numFmtId="169" formatCode="0\\ [$EUR]"/></numFmts>'
    '<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="0"/>'
    '<xf numFmtId="164"/><xf numFmtId="22"/><xf numFmtId="165"/><xf numFmtId="166"/>'
    '<xf numFmtId="167"/><xf numFmtId="168"/><xf numFmtId="169"/></cellXfs>'
)


def links(targets):
    return "<Relationships>" + "".join(
        f'<Relationship Id="r{number}" Type="{LINKS}/{kind}" Target="{target}"/>'
        for number, (kind, target) in enumerate(targets)
    ) + "</Relationships>"


def row(number, cells):
    """A word is a text cell, a numeral a number, and ~ no cell; a pair gives its XML."""
    text = ""
    for letter, cell in zip("BCDEFGH", cells.split() if isinstance(cells, str) else cells):
        if cell == "~":
            continue
        if isinstance(cell, str):
            is_word = cell[0].isalpha()
            cell = ('t="inlineStr"', f"<is><t>{cell}</t></is>") if is_word else ("", value(cell))
        text += f'<c r="{letter}{number}" {cell[0]}>{cell[1]}</c>'
    return f'<row r="{number}">{text}</row>'


def value(stored):
    return f"<v>{stored}</v>"


def write(path, sheets, prologue="", settings="", main="workbook.xml", slash="/"):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as book:
        def add(name, text):
            book.writestr(name.replace("/", slash), text)

        add("_rels/.rels", links([("officeDocument", f"xl{slash}{main}")]))
        listed = "".join(f'<sheet name="{name}" r:id="r{n}"/>' for n, name in enumerate(sheets))
        add(f"xl/{main}", f'<workbook xmlns:r="{LINKS}">{listed}{settings}</workbook>')
        add(f"xl/_rels/{main}.rels", links(
            [("worksheet", f"/xl/s{n}.xml") for n in range(len(sheets))]
            + [("sharedStrings", "strings.xml"), ("styles", "styles.xml")]))
        strings = "".join(f"<si>{text}</si>" for text in STRINGS)
        add("xl/strings.xml", f"<sst>{strings}</sst>")
        add("xl/styles.xml", f"<styleSheet>{STYLES}</styleSheet>")
        for n, rows in enumerate(sheets.values()):
            add(f"xl/s{n}.xml", f'{prologue}<worksheet xmlns="{MAIN}">{rows}</worksheet>')


def table(*rows):
    return "".join(row(number, cells) for number, cells in enumerate(rows, 1))


OFFERS = (
    row(1, "Offers") + row(3, [('t="s"', value(0)), "bid", "capacity", "note"])
    + row(4, [('t="s"', value(1)), "10", "0.10000000000000001"])
    + row(5, ["bob", ('s="3"', value("20.125")), ("", "<f>0.1*7</f><v>0.70000000000000007</v>")])
    + row(7, "cyd 100 5E-1 late")
)
write("book.xlsx", {
    "Empty": "",
    "Offers": OFFERS,
    "Clock": row(1, "job worker allocation duration")
    + row(2, ["1", "ann", "1", ('s="1"', value("6.3657407407407402E-4"))]),
    "Dates": row(1, "job worker allocation start end")
    + row(2, ["1", "ann", "1", ('s="2"', value(45413)), ('s="2"', value("45413.000636574077"))]),
    "Formula": row(1, "worker bid capacity") + row(9, ["ann", ("", "<f>1+1</f><v/>"), "1"]),
})
write("entities.xlsx", {"Offers": OFFERS}, '<!DOCTYPE worksheet [<!ENTITY a "b">]>')
if "--swollen" in sys.argv:
    write("swollen.xlsx", {"Offers": OFFERS + " " * 70_000_000})
with zipfile.ZipFile("other.zip", "w") as archive:
    archive.writestr("bids.csv", "bid,capacity\n1,1\n")

BIDS = "worker bid capacity"
write("notes.xlsx", {"Read me": table("Exported"), "Offers": OFFERS})
write("odd.xlsx", {
    "Names": table(BIDS, "Zo_x00EB__xD83D__xDE00_ 10 1", "b_x005F_x00EB__xD83D_ 20 1"),
    "Days": table("job worker allocation duration", ["1", "ann", "1", ('s="4"', value(1.5))]),
}, main="workbook2.xml", slash="\\")


def formula(text, saved, attributes=""):
    return (attributes, f"<f>{text}</f>" + ("" if saved is None else value(saved)))


def words(text):
    return ('t="inlineStr"', f"<is><t>{text}</t></is>")


def merged(*areas):
    return "<mergeCells>" + "".join(f'<mergeCell ref="{a}"/>' for a in areas) + "</mergeCells>"


TWO = (BIDS, "ann 10 1", "bob 20 1")
write("uncalculated.xlsx", {
    "Zero": table(*TWO, ["cyd", formula("25*2", 0), "1"]),
    "Given": table(*TWO, ["cyd", formula("25*2", 50), "1"]),
    "Name": table(*TWO, [formula("A1", 0), "50", "1"]),
    "Array": table(BIDS, ["ann", ("", '<f t="array" ref="C2:C3">X1:X2</f><v>10</v>'), "1"],
                   "bob 0 1"),
}, settings='<calcPr fullCalcOnLoad="1"/>')
LEDGER = ("job worker bid capacity allocation payment", "1 ann 10 1 1 20")
STEPS = LEDGER[0]
LOTS = table("lot " + BIDS, "A ann 10 1", "~ bob 20 1", "B cyd 5 1", "~ dee 6 1")
write("cells.xlsx", {
    "Zero": table(*TWO, ["cyd", formula("1-1", 0), "0"]),
    "Unsaved": table(*LEDGER, ["1", "bob", "20", "1", "0", formula("C3*5", None, 't="str"')]),
    "Blank": table(*LEDGER, ["1", "bob", "20", "1", "0", formula('""', "", 't="str"')]),
    "Twice": table(BIDS, ["ann", ('t="inlineStr"', "<v>10</v><is><t>10</t></is>"), "1"], TWO[2]),
    "Merged": LOTS + merged("B4:B5", "B2:B3"),
    "Unmerged": LOTS,
    "Index": table(*LEDGER, "~ bob 20 1 0 0") + merged("B2:B3"),
    "Paid": table(STEPS, "1 ann 20 1 1 60", "1 ann 40 1 1", "1 bob 70 1 0 0") + merged("G2:G3"),
    "Half": table(STEPS, "1 ann 20 1 1 30", "1 ann 40 1 1 30") + merged("G2:G3"),
    "Sides": table(STEPS + " side", "1 ann 10 1 1 30 sell", "1 ann 20 1 1 ~ Sell",
                   "1 bob 30 2 2 30 buy") + merged("G2:G3"),
    "Shared": table(STEPS, "1 ann 20 1 1 60", "1 ann 40 1 ~ 0") + merged("F2:F3"),
    "Offered": table(STEPS, "1 ann 20 1 1 20", "1 ann 40 ~ 1 40") + merged("E2:E3"),
    "Both": table(STEPS, "1 ann 20 1 1 50", "1 bob 40 1 1", "1 cyd 50 1 0 0", "1 dee 60 1")
    + merged("G2:G3", "F4:G5"),
    "Hidden": table(*LEDGER, "7 bob 20 1 0 5", "9 eve 1 1 1 1", "1 cyd 30 1 0 9")
    + merged("B2:B4", "C3:C4", "D3:D4", "E3:E4", "F3:G4", "F5:G5"),
    "Tied": table("bid capacity", "10 1", "", "50") + merged("B2:B3", "C2:C4"),
    "TiedLast": table("bid capacity", "50 1", "10 1") + merged("B3:B4", "C3:C4"),
    "Tall": table(BIDS + " note", "ann 10 1 first", "~ ~ ~ second", "bob 20 1")
    + merged("B2:B3", "C2:C3", "D2:D3"),
    "Aside": table(BIDS + " cost", ["ann", "10", "1", formula("SUM(E3:E4)", 20)], "bob 20 1 20",
                   ["~", "~", "~", formula("SUM(E2:E3)", 40)]),
    "Counted": table("no " + STEPS, "1 1 ann 10 1 1 20",
                     [formula("COUNTA(B$1:B2)", 2), *"~ bob 20 1 1 5".split()]),
    "Truths": table("bid local", ["3", ('t="b"', value(0))], ["2", ('t="b"', value(1))], "1"),
    "Marks": table(BIDS, "ann 9.505 1", ["bob", words("1.200"), "1"], "cyd 11 1"),
    "Reserves": table("bid weight slots reserve", ["3", "1", "0.5", "1.25"],
                      ["2", "1", "~", words("2,5")]),
    "Summary": table(*TWO, [words("Everyone"), formula("MIN(C2:C3)", 10), formula("D2+D3", 2)]),
    "Currencies": table(BIDS, ["ann", ('s="5"', value(10)), "1"],
                        ["bob", ('s="6"', value(20)), "1"]),
    "Euros": table(BIDS, ["ann", ('s="5"', value(10)), "1"], ["bob", ('s="7"', value(20)), "1"]),
})
