namespace EpiNotebooks;

/// <summary>
/// All that a model reads at a delay. A delayed let becomes the same formula in delayed states, inputs and time.
/// </summary>
internal sealed class PastReads(Scope scope)
{
    private readonly Dictionary<(int State, Expr Delay), Expr> _lagInputs = [];

    public List<Lag> Lags { get; } = [];

    public List<Feed> Feeds { get; } = [];

    /// <summary>An expression as it was a delay ago.</summary>
    public Expr Delayed(Expr expression, Expr delay, Token at)
    {
        var graph = scope.Graph;
        return Rewriter.ReplacingInputs(Earlier).Rewrite(expression);

        Expr Earlier(Expr input) =>
            input.Op switch
            {
                Op.Time => graph.Time - delay,
                Op.State => Lagged(input.Index, delay, at),
                Op.Lag when Lags[input.Index - scope.States.Length] is var lag => Lagged(
                    lag.State,
                    Longer(lag.Delay),
                    at
                ),
                Op.Parameter when scope.IsHidden(input) => EarlierHidden(input.Index),
                Op.Parameter when scope.IsChanging(input) => Fed(scope.Parameters[input.Index], delay, at),
                _ => input,
            };

        // The same hidden parameter of the feed that is later by the delay. Its origin is counted in the shifted time.
        Expr EarlierHidden(int index)
        {
            var feed = Feeds[(index - scope.Parameters.Length) / Feed.HiddenParameters];
            var later = FeedOf(feed.Source, Longer(feed.Delay), at);
            var hidden = graph.Input(Op.Parameter, later.Level + index - feed.Level);
            return index == feed.Origin ? hidden - delay : hidden;
        }

        Expr Longer(Expr inner) =>
            scope.UsesChanging([inner])
                ? throw at.Error($"{at.Quoted} cannot be delayed, because an event changes a delay inside it")
                : inner + delay;
    }

    /// <summary>The value of an input, or of a parameter that changes, at a delay.</summary>
    public Expr Fed(Declaration source, Expr delay, Token at) => FeedOf(source, delay, at).Value(scope.Graph);

    private Feed FeedOf(Declaration source, Expr delay, Token at)
    {
        if (Feeds.Find(feed => feed.Source == source && feed.Delay == delay) is { } known)
            return known;
        RefuseNew(at);
        Feeds.Add(
            new Feed(
                source,
                scope.IndexOf(source),
                delay,
                scope.Parameters.Length + Feeds.Count * Feed.HiddenParameters,
                at
            )
        );
        return Feeds[^1];
    }

    private Expr Lagged(int state, Expr delay, Token at)
    {
        if (_lagInputs.TryGetValue((state, delay), out var input))
            return input;
        RefuseNew(at);
        Lags.Add(new Lag(state, delay, at));
        return _lagInputs[(state, delay)] = scope.Graph.Input(Op.Lag, scope.States.Length + Lags.Count - 1);
    }

    /// <summary>A run keeps only the past that its model reads, so a quantity cannot ask for more.</summary>
    private void RefuseNew(Token at)
    {
        if (scope.IsComplete)
            throw at.Error("the model does not use this delay. Add it with a let");
        if (Lags.Count + Feeds.Count >= Limits.Delays)
            throw at.Error($"the model passes the limit of {Limits.Delays} delayed values");
    }
}
