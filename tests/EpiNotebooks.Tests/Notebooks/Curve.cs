using System.Numerics;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace EpiNotebooks.Tests;

/// <summary>
/// A line of a chart. Two are the same if each follows the other from end to end, whatever points they are drawn at.
/// </summary>
internal sealed class Curve
{
    /// <summary>As a share of the curve's width or height.</summary>
    private const double Tolerance = 1e-4;

    /// <summary>The most by which a chord may cut a bend, in tolerances.</summary>
    private const double DeepestBend = 100;

    private readonly string _name;
    private readonly double[] _x;
    private readonly double[] _y;

    private Curve(JsonNode trace, JsonNode layout) =>
        (_name, _x, _y) = ((string)trace["name"], AsDrawn(trace, "x", layout), AsDrawn(trace, "y", layout));

    /// <summary>Whether a trace is a plain line through numbers. The points of any other are data.</summary>
    public static bool IsDrawnBy(JsonNode trace) =>
        trace["mode"]?.ToString() == "lines" && AreNumbers(trace["x"]) && AreNumbers(trace["y"]);

    public static IEnumerable<Curve> AllOf(JsonNode figure) =>
        figure["data"].AsArray().Where(IsDrawnBy).Select(trace => new Curve(trace, figure["layout"]));

    /// <summary>Null if there is none.</summary>
    public string Difference(Curve fresh)
    {
        var (across, up) = (ToleranceOf(_x), ToleranceOf(_y));
        var (old, now) = (Pieces(across, up), fresh.Pieces(across, up));
        if (old.Length != now.Length)
            return $"the curve '{_name}' had {old.Length} pieces, and now has {now.Length}";
        var same = old.Zip(now).All(pair => Follows(pair.First, pair.Second) && Follows(pair.Second, pair.First));
        return same ? null : $"the curve '{_name}' has moved";
    }

    private static bool AreNumbers(JsonNode values) =>
        values is JsonArray items && items.All(item => item is null || item.GetValueKind() == JsonValueKind.Number);

    /// <summary>A gap is not finite.</summary>
    private static double[] AsDrawn(JsonNode trace, string coordinate, JsonNode layout)
    {
        var axisNumber = ((string)trace[$"{coordinate}axis"])?[1..];
        var isLogarithmic = (string)layout?[$"{coordinate}axis{axisNumber}"]?["type"] == "log";
        var values = trace[coordinate].AsArray().Select(value => (double?)value ?? double.NaN);
        return [.. isLogarithmic ? values.Select(value => Math.Log(value)) : values];
    }

    /// <summary>Charts keep six digits, which is what limits a curve that is nearly flat.</summary>
    private static double ToleranceOf(double[] values)
    {
        var finite = values.Where(double.IsFinite).DefaultIfEmpty().ToArray();
        return Math.Max(Tolerance * (finite.Max() - finite.Min()), 2e-5 * finite.Max(Math.Abs)) + 1e-14;
    }

    /// <summary>The stretches between gaps, as points of a plane in which the tolerance is 1.</summary>
    private Complex[][] Pieces(double across, double up)
    {
        List<List<Complex>> pieces =
        [
            [],
        ];
        foreach (var point in _x.Zip(_y, (x, y) => new Complex(x / across, y / up)))
        {
            if (!Complex.IsFinite(point))
                pieces.Add([]);
            else if (pieces[^1] is not [.., var last] || last != point)
                pieces[^1].Add(point);
        }
        return [.. pieces.Where(piece => piece.Count > 0).Select(piece => piece.ToArray())];
    }

    /// <summary>Whether the points start and end with the line, and lie along it in order.</summary>
    private static bool Follows(Complex[] points, Complex[] line)
    {
        var chord = 0;
        foreach (var point in points)
        {
            while (chord < line.Length && !IsOn(line, chord, point))
                chord++;
        }
        return chord < line.Length && (points[0] - line[0]).Magnitude <= 1 && (points[^1] - line[^1]).Magnitude <= 1;
    }

    /// <summary>
    /// The true curve passes through a chord's ends. Between them it bulges, by no more than the turns there suggest.
    /// </summary>
    private static bool IsOn(Complex[] line, int chord, Complex point)
    {
        var offset = point - line[chord];
        if (chord == line.Length - 1)
            return offset.Magnitude <= 1;
        var along = line[chord + 1] - line[chord];
        var share = Math.Clamp((offset / along).Real, 0, 1);
        var turn = Math.Max(TurnAt(line, chord), TurnAt(line, chord + 1));
        var depth = Math.Min(along.Magnitude * turn / 4, DeepestBend);
        return (offset - share * along).Magnitude <= 1 + 4 * share * (1 - share) * depth;
    }

    private static double TurnAt(Complex[] line, int place) =>
        place == 0 || place == line.Length - 1
            ? 0
            : Math.Abs(((line[place + 1] - line[place]) / (line[place] - line[place - 1])).Phase);
}
