namespace EpiNotebooks;

/// <summary>How some rates, and a model's events, depend on time.</summary>
/// <param name="Varies">Whether they do at all.</param>
/// <param name="IsPeriodic">Whether they do, and only in ways that repeat for ever.</param>
/// <param name="Periods">That of each wave, mod and every.</param>
internal sealed record Forcing(bool Varies, bool IsPeriodic, double[] Periods)
{
    private const int MostRepeats = 60;
    private const double Rounding = 1e-12;
    private const double Commensurate = 1e-9;

    public static Forcing None { get; } = new(false, false, []);

    /// <summary>That of all the rates.</summary>
    public static Forcing Of(Model model) =>
        model.Equations.UsesTime ? model.Cached(each => Of(each, each.Equations.RateRoutine)) : None;

    public static Forcing Of(Model model, Routine rates)
    {
        var events = model.Equations.Events;
        var inputs = model.Equations.Feeds.Where(feed => feed.IsInput).Select(feed => feed.Level).ToHashSet();
        List<double> periods = [.. model.Timings.Select(timing => timing.Every)];
        var motions = new Motion[rates.Code.Length];
        foreach (var (place, (op, value, a, b, c)) in rates.Code.Index())
        {
            motions[place] = op switch
            {
                Op.Constant => Motion.Constant(value),
                Op.Time => new Motion(Varies: true, Drift: 1),
                Op.Parameter when inputs.Contains((int)value) => Motion.Irregular,
                Op.Parameter => Motion.Constant(model.ParameterValues[(int)value]),
                Op.State or Op.Lag or Op.Extra => new Motion(Varies: false, Drift: 0),
                _ => Combined(op, Operand(a), Operand(b), Operand(c)),
            };
        }

        var results = Array.ConvertAll(rates.Results, place => motions[place]);
        var varies = events.Length > 0 || results.Any(motion => motion.Varies);
        var eventsRepeat = model.Timings.Count(timing => double.IsInfinity(timing.Until)) == events.Length;
        var repeats = eventsRepeat && results.All(motion => motion.Drift == 0);
        return new Forcing(varies, varies && repeats && periods.Count > 0, [.. periods.Distinct()]);

        Motion Operand(int place) => place < 0 ? Motion.Constant(0) : motions[place];

        Motion Combined(Op op, Motion a, Motion b, Motion c)
        {
            if (a.Value is { } first && b.Value is { } second && c.Value is { } third)
                return Motion.Constant(Operations.Of(op).Apply(first, second, third));

            // An event could change the constant that switches a season off.
            if (events.Length == 0 && op == Op.Multiply && (a.Value == 0 || b.Value == 0))
                return Motion.Constant(0);
            if (events.Length == 0 && op == Op.Select && a.Value is { } condition)
                return condition != 0 ? b : c;
            var repeatsAfter = op == Op.Floor ? 1 : Operations.Of(op).Shape.Period;
            if (repeatsAfter is { } period && double.IsNormal(a.Drift))
                periods.Add(period / Math.Abs(a.Drift));
            return new Motion(a.Varies || b.Varies || c.Varies, DriftOf(op, a, b, c));
        }
    }

    /// <summary>The shortest time after which every period has come round.</summary>
    public double CommonPeriod()
    {
        var longest = Periods.Max();
        for (var repeats = 1; repeats <= MostRepeats; repeats++)
        {
            var turns = Periods.Select(period => repeats * longest / period);
            if (turns.All(count => Math.Abs(count - Math.Round(count)) <= Commensurate * count))
                return repeats * longest;
        }
        throw new AnalysisException(
            $"R0 needs one period, but {string.Join(" and ", Periods.Select(period => Numbers.Text(period)))} "
                + $"have no common multiple within {MostRepeats} times the longest"
        );
    }

    private static double DriftOf(Op op, Motion a, Motion b, Motion c) =>
        op switch
        {
            _ when a.Drift == 0 && b.Drift == 0 && c.Drift == 0 => 0,
            Op.Negate => -a.Drift,
            Op.Add => Sum(a.Drift, b.Drift),
            Op.Subtract => Sum(a.Drift, -b.Drift),
            Op.Multiply when a.Value is { } factor => factor * b.Drift,
            Op.Multiply when b.Value is { } factor => a.Drift * factor,
            Op.Divide when b.Value is { } divisor => a.Drift / divisor,
            Op.Floor => a.Drift,
            _ when Operations.Of(op).Shape.Period is not null && double.IsFinite(a.Drift) => 0,
            _ => double.NaN,
        };

    /// <summary>In mod(t, 7), which is t − 7·floor(t/7), the drifts cancel.</summary>
    private static double Sum(double a, double b) => Math.Abs(a + b) <= Rounding * Math.Abs(a) ? 0 : a + b;

    /// <summary>An expression as a periodic function plus drift·t. The drift is NaN if it is no such thing.</summary>
    private readonly record struct Motion(bool Varies, double Drift, double? Value = null)
    {
        public static Motion Irregular => new(Varies: true, Drift: double.NaN);

        public static Motion Constant(double value) => new(Varies: false, Drift: 0, value);
    }
}
