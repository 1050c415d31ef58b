using System.Net;
using System.Text;
using Hornscan.Evaluation;

namespace Hornscan.Reports;

/// <summary>report.html: one page that opens offline. All that it is given is text, never markup. Each figure is also saved alone.</summary>
/// <param name="folder">Where it goes.</param>
/// <param name="title">Its heading.</param>
/// <param name="prefix">A subfolder, with its slash.</param>
internal sealed class HtmlPage(ResultFolder folder, string title, string prefix = "")
{
    private const string Credit =
        "HAED is the method of Huixin Xu, Jianhua Zhang, Pan Tang, Hongbo Xing, Lei Tian and Qixing Wang: "
        + "“High-Resolution Multipath Angle Estimation Based on Power-Angle-Delay Profile for Directional Scanning Sounding”, arXiv 2504.12698. "
        + "haed_sic is Hornscan’s own, and sage is a reimplementation.";

    private const string Style = """
        body { font: 16px/1.5 system-ui, sans-serif; color: #1c1c1c; background: #fff; max-width: 66rem; margin: 0 auto; padding: 1rem 1rem 3rem; overflow-wrap: break-word }
        h1 { font-size: 1.6rem; line-height: 1.25 } h2 { font-size: 1.25rem; margin-top: 2.2rem; border-bottom: 1px solid #ddd } h3 { font-size: 1rem; margin-bottom: 0 }
        p, ul { max-width: 50rem } .lead { font-size: 1.1rem; background: #eef5fb; border-left: 4px solid #0072b2; padding: .7rem 1rem }
        .warnings { background: #fff6e5; border-left: 4px solid #e69f00; padding: .7rem 1rem .7rem 2rem }
        .table { overflow-x: auto; margin: 1rem 0 } table { border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums }
        th, td { padding: .25rem .6rem; border-bottom: 1px solid #e3e3e3; text-align: right } td { white-space: nowrap } th { vertical-align: bottom; border-color: #888 }
        .text { text-align: left } td.long { white-space: normal; min-width: 18rem }
        .figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(20rem, 100%), 1fr)); gap: .5rem 1.5rem; margin: 1rem 0 }
        .figures:has(> :nth-child(4)) { grid-template-columns: repeat(auto-fit, minmax(min(26rem, 100%), 1fr)) }
        figure { margin: 0; max-width: 36rem } svg { width: 100%; height: auto } figcaption, footer { font-size: .85rem; color: #555 } footer { margin-top: 3rem }
        @media (max-width: 40rem) { table { font-size: .7rem } th, td { padding: .2rem .25rem; white-space: normal; overflow-wrap: normal } }
        """;

    private readonly StringBuilder body = new();

    public HtmlPage Heading(string text) => Element("h2", text);

    public HtmlPage Subheading(string text) => Element("h3", text);

    public HtmlPage Lead(string text) => Element("p", text, " class=\"lead\"");

    public HtmlPage Paragraph(string text) => Element("p", text);

    public HtmlPage List(IEnumerable<string> items, string attributes = "") =>
        items.Select(item => $"<li>{Encode(item)}</li>").ToList() is { Count: > 0 } lines
            ? Append($"<ul{attributes}>{string.Concat(lines)}</ul>")
            : this;

    public HtmlPage Warnings(Notes notes) => List(notes.Warnings, " class=\"warnings\"");

    /// <summary>Links to the reports in subfolders.</summary>
    public HtmlPage Links(IEnumerable<(string Text, string Folder)> links) =>
        Append(
            $"<p>{string.Join(" · ", links.Select(link => $"<a href=\"{Uri.EscapeDataString(link.Folder)}/report.html\">{Encode(link.Text)}</a>"))}</p>"
        );

    public HtmlPage Table(TextTable table)
    {
        string Row(string tag, IEnumerable<string> cells) =>
            $"<tr>{string.Concat(cells.Select((cell, i) =>
            $"<{tag}{(cell.Length > 44 ? " class=\"text long\"" : i < table.TextColumns || i >= table.Headers.Count - table.ClosingTextColumns ? " class=\"text\"" : "")}>{Encode(cell)}</{tag}>"))}</tr>\n";

        return Append(
            $"<div class=\"table\"><table>{Row("th", table.Headers)}{string.Concat(table.Rows.Select(row => Row("td", row)))}</table></div>"
        );
    }

    /// <summary>Figures side by side, or under each other where the page is narrow.</summary>
    public HtmlPage Figures(params IEnumerable<(string Name, Chart Chart, string Caption)> figures)
    {
        body.Append("<div class=\"figures\">");
        foreach (var (name, chart, caption) in figures)
        {
            // Clip paths share one namespace in a page.
            var svg = chart
                .ToSvg()
                .Replace("\"clipPath", $"\"{name}-clip", StringComparison.Ordinal)
                .Replace("#clipPath", $"#{name}-clip", StringComparison.Ordinal);
            folder.Write($"{prefix}figures/{name}.svg", svg);
            body.Append("<figure>").Append(svg).Append("<figcaption>").Append(Encode(caption)).Append("</figcaption></figure>");
        }

        return Append("</div>");
    }

    public void Save() =>
        folder.Write(
            $"{prefix}report.html",
            $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            <title>{Encode(title)}</title><style>{Style}</style></head>
            <body><h1>{Encode(title)}</h1>
            {body}<footer>Made by Hornscan {Encode(Json.Version.Split('+')[0])}. {Credit}</footer></body></html>

            """
        );

    private static string Encode(string text) => WebUtility.HtmlEncode(Show.Printable(text));

    private HtmlPage Element(string tag, string text, string attributes = "") => Append($"<{tag}{attributes}>{Encode(text)}</{tag}>");

    private HtmlPage Append(string html)
    {
        body.Append(html).Append('\n');
        return this;
    }
}
