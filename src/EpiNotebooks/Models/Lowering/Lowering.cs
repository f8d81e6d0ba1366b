namespace EpiNotebooks;

/// <summary>From a model's text to its core: states, flows, terms, delays, switches, events and inputs.</summary>
internal static class Lowering
{
    public static ModelDefinition Lower(string text)
    {
        var syntax = Parser.ParseModel(text);
        return Binder.Bind(text, syntax, [.. DoubleCounting.Warnings(syntax)]);
    }
}
