namespace EpiNotebooks;

/// <summary>A <see cref="Holding"/>, with its states by their places and its formulas as expressions.</summary>
internal sealed record BoundHolding(int State, int? Next, Expr Amount, Expr Survival);
