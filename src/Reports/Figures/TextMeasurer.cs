using OxyPlot;

namespace Hornscan.Reports;

/// <summary>
/// Sizes labels for layout, a little on the wide side. The library's own estimate is too narrow for browsers, which then clip them.
/// </summary>
internal sealed class TextMeasurer : PdfRenderContext
{
    public TextMeasurer()
        : base(1, 1, OxyColors.White) { }

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        new(
            fontSize
                * (text ?? "").Sum(character =>
                    character switch
                    {
                        ' ' or '.' or ',' or '/' or 'i' or 'l' or 'j' or 't' or 'f' or '(' or ')' or '-' or 'r' => 0.35,
                        'm' or 'w' or 'M' or 'W' or '%' or > '\u2000' => 1,
                        _ => char.IsUpper(character) ? 0.75 : 0.59,
                    }
                ),
            1.2 * fontSize
        );
}
