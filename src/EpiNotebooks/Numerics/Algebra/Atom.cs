using System.Security.Cryptography;
using System.Text;

namespace EpiNotebooks;

/// <summary>
/// A variable of a polynomial: a symbol, or a function of other formulas such as exp(−αT). Atoms are told apart and
/// ordered by a digest of what they are, so the order is the same in every process.
/// </summary>
internal abstract class Atom(string kind, params Rational[] arguments)
{
    public UInt128 Id { get; } =
        BitConverter.ToUInt128(
            SHA256.HashData(Encoding.UTF8.GetBytes($"{kind}({string.Join(';', arguments.AsEnumerable())})"))
        );

    public Rational[] Arguments { get; } = arguments;

    public abstract bool IsPositive { get; }

    public virtual IReadOnlySet<Symbol> Symbols => field ??= Arguments.SelectMany(each => each.Symbols).ToHashSet();

    /// <summary>The same function of other arguments.</summary>
    public abstract Rational With(Rational[] others);

    public abstract double ValueAt(double[] values);

    /// <summary>Its change, from those of its arguments.</summary>
    public abstract Rational Slope(Rational[] changes);

    public override bool Equals(object? obj) => obj is Atom other && other.Id == Id;

    public override int GetHashCode() => (int)(uint)(Id & uint.MaxValue);
}

/// <summary>A parameter, a state, or the variable of an equation.</summary>
internal class Symbol(string name, int rank, bool isPositive = true) : Atom($"symbol {name}")
{
    public string Name { get; } = name;

    /// <summary>Its place in a printed product.</summary>
    public int Rank { get; } = rank;

    /// <summary>Whether it is no parameter. A printed sum is ordered by the powers of those.</summary>
    public bool IsVariable { get; init; }

    public override bool IsPositive => isPositive;

    public override IReadOnlySet<Symbol> Symbols => field ??= new HashSet<Symbol> { this };

    public override Rational With(Rational[] others) => this;

    public override double ValueAt(double[] values) => throw new InvalidOperationException($"{Name} has no value.");

    public override Rational Slope(Rational[] changes) => 0;
}

/// <summary>
/// A formula that is kept in one piece: in brackets, or under a name such as k1. That keeps results short.
/// </summary>
internal sealed class Part : Atom
{
    private Part(Rational value, string? name)
        : base($"part {name}", value) => Name = name;

    public string? Name { get; }

    public Rational Value => Arguments[0];

    public override bool IsPositive => Value.Sign > 0;

    public static Rational Of(Rational value, string? name = null) =>
        value.IsConstant || name is null && value.IsMonomial ? value
        : name is null && value.Sign < 0 ? -(Rational)new Part(-value, null)
        : new Part(value, name);

    /// <summary>With every part multiplied out, which is the form in which equal formulas look alike.</summary>
    public static Rational Opened(Rational formula) =>
        formula.Mapped(atom => atom is Part part ? Opened(part.Value) : Rational.Inside(atom, Opened));

    public override Rational With(Rational[] others) => Of(others[0]);

    public override double ValueAt(double[] values) => values[0];

    public override Rational Slope(Rational[] changes) => Of(changes[0]);
}
