using System.Buffers.Binary;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Plotly.NET;
using static EpiNotebooks.Tests.Commands;

namespace EpiNotebooks.Tests;

public sealed class ChartFileTests : IDisposable
{
    private const string Title = "β & <b>τ</b> 100%";

    private readonly Scratch _scratch = new();
    private readonly GenericChart _chart = Papers.Pawelek2014.Simulate(100).Plot("I").Titled(Title);

    public void Dispose() => _scratch.Dispose();

    [ChromiumFact]
    public void An_svg_holds_the_curve_and_its_text_as_text()
    {
        Assert.Same(_chart, _chart.Save(_scratch.PathOf("new folder/Fig 1.SVG"), width: 500, height: 300));
        var svg = XDocument.Load(_scratch.PathOf("new folder/Fig 1.SVG")).Root;
        Assert.Equal(("500", "300"), (svg.Attribute("width").Value, svg.Attribute("height").Value));
        Mentions(svg.Value, Title, "time (days)");
        Assert.Single(svg.Descendants(), part => part.Attribute("class")?.Value == "js-line");
    }

    [ChromiumFact]
    public void A_pdf_is_one_page_of_the_charts_size_with_fonts_and_no_pixels()
    {
        _chart.Save(_scratch.PathOf("figure.pdf"), width: 576, height: 384);
        var pdf = File.ReadAllText(_scratch.PathOf("figure.pdf"), Encoding.Latin1);
        Assert.Single(Regex.Matches(pdf, @"/Type\s*/Page\b"));
        Mentions(pdf, "%PDF-", "/MediaBox [0 0 432 288]", "/FontFile");
        Assert.DoesNotMatch(@"/Subtype\s*/Image", pdf);
    }

    [ChromiumFact]
    public void A_png_of_a_users_own_chart_has_the_pixels_and_the_resolution_of_its_dpi()
    {
        Plotly.NET.CSharp.Chart.Point<int, int, string>([1, 2], [3, 4]).Save(_scratch.PathOf("own.png"), 480, 288, 254);
        var png = File.ReadAllBytes(_scratch.PathOf("own.png"));
        Assert.Equal((5 * 254, 3 * 254, 10_000), (After("IHDR"u8, 0), After("IHDR"u8, 4), After("pHYs"u8, 0)));

        int After(ReadOnlySpan<byte> chunk, int offset) =>
            BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(png.AsSpan().IndexOf(chunk) + chunk.Length + offset));
    }

    [ChromiumFact]
    public void A_chart_that_cannot_be_drawn_leaves_the_old_file()
    {
        var path = _scratch.Write("map.svg", "old");
        var map = Plotly.NET.CSharp.Chart.PointGeo<int, int, string>([10], [50]);
        Mentions(Assert.Throws<IOException>(() => map.Save(path)).Message, "map.svg", "network");
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(_scratch.Folder))));
    }

    [UnixFact]
    public void A_browser_that_fails_is_named_with_its_last_words()
    {
        var program = _scratch.Write("browser", "#!/bin/sh\necho 'libnss3.so is missing' >&2\nexit 1\n");
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(program, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        Mentions(Assert.Throws<IOException>(() => new ChartRenderer(program)).Message, program, "libnss3.so");
    }

    [Fact]
    public async Task With_no_browser_the_error_says_what_is_missing()
    {
        var notebook = _scratch.Notebook("figure", Repository.Setup + "\nPlot([1, 2], [3, 4]).Save(\"a.pdf\")");
        var start = FreshEpi("run", notebook, "--out", _scratch.PathOf("out"));
        start.Environment[InstalledBrowser.Setting] = _scratch.PathOf("gone");
        (await start.Run()).Failed(1, "cannot save a.pdf", InstalledBrowser.Setting, "is not a file");
    }

    [Fact]
    public void Bad_arguments_are_refused()
    {
        Rejected(() => _chart.Save(_scratch.PathOf("figure.jpg")), ".svg, .pdf or .png");
        Rejected(() => _chart.Save(_scratch.PathOf("figure.pdf"), width: 6), "width is 6", "An inch has 96");
        Rejected(() => _chart.Save(_scratch.PathOf("figure.png"), dpi: 30_000), "dpi is 30000");
        Assert.Empty(Directory.GetFiles(_scratch.Folder));
    }
}
