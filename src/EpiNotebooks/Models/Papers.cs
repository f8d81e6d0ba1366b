namespace EpiNotebooks;

/// <summary>The models of the papers, read from the .epi text that ships in the library.</summary>
public static class Papers
{
    /// <summary>Pawelek, Oeldorf-Hirsch and Rong (2014), system (1), with the values of Fig. 3.</summary>
    public static Model Pawelek2014 => field ??= Read("pawelek-2014");

    /// <summary>The same with falling susceptibles (Eq. 12).</summary>
    public static Model Pawelek2014Depleting => field ??= Read("pawelek-2014-depleting");

    /// <summary>Huo and Zhang (2016), system (1), with the values of Fig. 2a.</summary>
    public static Model Huo2016 => field ??= Read("huo-2016");

    /// <summary>
    /// The same with falling susceptibles (Eq. 37), and with recruitment (Eq. 38) once μ is set above 0.
    /// </summary>
    public static Model Huo2016Depleting => field ??= Read("huo-2016-depleting");

    /// <summary>Song and Xiao (2018), system (2), with the values of Section 4 and the delay of Fig. 2c.</summary>
    public static Model Song2018 => field ??= Read("song-2018");

    /// <summary>
    /// Qin, Lu and Huang (2023), model (1), with Table 1, the initial values for Hubei, and no delay until τ is set.
    /// </summary>
    public static Model Qin2023 => field ??= Read("qin-2023");

    /// <summary>Zhang, Zhao and Wang's SERIV model, with Table I and assumed initial values.</summary>
    public static Model ZhangSeriv => field ??= Read("zhang-seriv");

    private static Model Read(string name) => Model.Parse(Resources.Text(name + ".epi"));
}
