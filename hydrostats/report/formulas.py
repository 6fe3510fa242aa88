"""Sheets whose formulas run from the Sample sheet to the design values.

Column A is the working copy of the sample, C:E hold the statistics and parameters, and the design table
starts in G. Formulas below name other cells in braces.
"""

from openpyxl.styles import Alignment, PatternFill
from openpyxl.worksheet.worksheet import Worksheet

from ..fitting import Model
from ..text import titled
from .cells import Formula, put

Step = tuple[str, str, str | float, str]  # name, label, formula or input, note

_FIRST = 4  # the first row below the headings
_INPUT = PatternFill("solid", fgColor="FFF2CC")
_CHANCES: list[tuple[str, str, str]] = [
    ("p", "Probability of a lower value", "IF({low}=1,1/({rate}*{T}),1-1/({rate}*{T}))"),
    ("wet", "The same, among values above zero", 'IF({p}<={p0}*(1+1E-12),"zero",({p}-{p0})/(1-{p0}))'),
]


def logpearson3_sheet(sheet: Worksheet, model: Model, periods: list[float]) -> None:
    steps: list[Step] = [
        ("mean", "Mean of log10", "AVERAGE({x})", ""),
        ("s", "Standard deviation of log10", "STDEV({x})", "With n − 1"),
        ("g", "Skew of log10", "SKEW({x})", "Corrected for sample size"),
        ("a", "Gamma shape", "4/MAX({g}^2,1E-12)", "4/skew²"),
    ]
    # A spreadsheet's inverse gamma fails for a huge shape, where Wilson and Hilferty's cube is as good.
    exact = "SIGN({g})*(GAMMAINV(IF({g}>0,{wet},1-{wet}),{a},1)-{a})/SQRT({a})"
    cube = "(NORMSINV({wet})-{g}/6)"
    nearly_normal = f"{cube}*(1+{cube}*{{g}}/6+({cube}*{{g}}/6)^2/3)"
    columns = [("k", "Frequency factor K", f"IF(ABS({{g}})<0.01,{nearly_normal},{exact})")]
    _write(sheet, model, periods, ("log10 of the value", "LOG10({v})"), steps, columns, "10^({mean}+{k}*{s})")


def gev_minima_sheet(sheet: Worksheet, model: Model, periods: list[float]) -> None:
    steps: list[Step] = [
        ("mean", "Mean", "AVERAGE({x})", ""),
        ("s", "Standard deviation", "STDEV({x})", "With n − 1"),
        ("g", "Skew", "SKEW({x})", "Corrected for sample size"),
        ("beta", "Shape β", model.params["beta"], "INPUT: solved so that the model has the sample's skew"),
        *((f"g{r}", f"G{r}", f"EXP(GAMMALN(1+{r}*{{beta}}))", f"Γ(1 + {r}β)") for r in (1, 2, 3)),
        ("model_g", "Skew of the model", "SIGN({beta})*({g3}-3*{g1}*{g2}+2*{g1}^3)/({g2}-{g1}^2)^1.5", ""),
        (
            "miss",
            "Difference of the skews",
            "{model_g}-{g}",
            "After a change of data, Goal Seek this to 0 by changing β",
        ),
        (
            "check",
            "Check on β",
            'IF(ABS({miss})<0.001,"OK","SOLVE β AGAIN")',
            "The design values hold only while this is OK",
        ),
        ("alpha", "Scale α", "ABS({beta})*{s}/SQRT({g2}-{g1}^2)", "|β|·s/√(G2 − G1²)"),
        ("omega", "Location ω", "{mean}-{alpha}/{beta}*({g1}-1)", "mean − (α/β)(G1 − 1)"),
    ]
    columns = [("y", "Reduced variate y", "-LN(1-{wet})")]
    value = "{omega}+{alpha}/{beta}*({y}^{beta}-1)"
    _write(sheet, model, periods, ("Value", "{v}"), steps, columns, f"IF({{least}}<0,{value},MAX(0,{value}))")


def _write(
    sheet: Worksheet,
    model: Model,
    periods: list[float],
    working: tuple[str, str],
    steps: list[Step],
    columns: list[tuple[str, str, str]],
    value: str,
) -> None:
    names = {"x": f"$A${_FIRST}:$A${_FIRST + model.n - 1}", "all": f"Sample!$B$2:$B${model.n + 1}"}
    common: list[Step] = [
        ("low", "Low tail?", int(model.tail == "low"), "1 for low flows, 0 for floods"),
        ("rate", "Values a year", model.rate, ""),
        ("least", "Smallest value", "MIN({all})", ""),
        ("p0", "Share of zeros p0", "1-COUNT({x})/COUNT({all})", "Zeros are kept apart from the fit"),
    ]
    for row, (name, label, content, note) in enumerate(common + steps, _FIRST):
        names[name] = f"$D${row}"
        put(sheet, f"C{row}", label)
        _calculate(sheet, f"D{row}", content, names)
        put(sheet, f"E{row}", note)
    for row in range(model.n):
        formula = f'IF(ISNUMBER({{v}}),IF(AND({{v}}=0,{{least}}>=0),"",{working[1]}),"")'
        _calculate(sheet, f"A{_FIRST + row}", formula, names | {"v": f"Sample!B{row + 2}"})

    unit = model.data.unit
    table = [
        *_CHANCES,
        *((name, label, f'IF({{wet}}="zero","",{formula})') for name, label, formula in columns),
        ("value", titled("design value", unit), f'IF({{wet}}="zero",0,{value})'),
    ]
    letters = "HIJKL"
    for row, period in enumerate(periods, _FIRST):
        here = names | {"T": f"G{row}"}
        _calculate(sheet, f"G{row}", period, here)
        for letter, (name, _, formula) in zip(letters, table, strict=False):
            here[name] = f"{letter}{row}"
            _calculate(sheet, here[name], formula, here)
        put(sheet, f"{letters[len(table)]}{row}", model.design_value(period))

    headings = {"A": working[0], "C": "Quantity", "D": "Value", "E": "Note", "G": "Return period (years)"}
    headings |= dict(
        zip(
            letters, [*(label for _, label, _ in table), titled("this fit, by Hydrostats", unit)], strict=True
        )
    )
    for letter, heading in headings.items():
        put(sheet, f"{letter}{_FIRST - 1}", heading, bold=True).alignment = Alignment(wrap_text=True)
    for letter, width in (dict.fromkeys(headings, 15) | {"B": 3, "C": 27, "E": 50, "F": 3}).items():
        sheet.column_dimensions[letter].width = width


def _calculate(sheet: Worksheet, place: str, content: str | float, names: dict[str, str]) -> None:
    if isinstance(content, str):
        put(sheet, place, Formula("=" + content.format(**names)))
    else:
        put(sheet, place, content).fill = _INPUT
