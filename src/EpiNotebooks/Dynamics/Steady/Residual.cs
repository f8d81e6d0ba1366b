namespace EpiNotebooks;

/// <summary>
/// The steady equations at a point. A size is that of the terms of an equation, against which its value is judged.
/// </summary>
internal sealed record Residual(double[] Values, double[,] Jacobian, double[] Sizes)
{
    public bool IsZero(double tolerance)
    {
        for (var i = 0; i < Values.Length; i++)
        {
            if (!(Math.Abs(Values[i]) <= tolerance * Sizes[i] && double.IsFinite(Values[i])))
                return false;
        }

        return true;
    }

    /// <summary>Replaces one equation by: this state stays where it is, or moves by the offset.</summary>
    public void Hold(int state, double offset = 0)
    {
        for (var column = 0; column < Values.Length; column++)
            Jacobian[state, column] = column == state ? 1 : 0;
        Values[state] = offset;
        Sizes[state] = 0;
    }
}
