namespace EpiNotebooks;

public sealed partial class HopfPoint
{
    /// <summary>
    /// The branch of periodic orbits that is born here, over the range in which this point was found.
    /// </summary>
    public OrbitBranch Orbits() => new(this, Range);
}
