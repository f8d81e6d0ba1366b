namespace EpiNotebooks.Tests;

/// <summary>Standard models with R0 as the literature prints it, in our notation. All parameters are open.</summary>
internal static class PublishedModels
{
    private const string Open =
        "state S = 100, I = 1, R = 0; infected I; -> S : Λ; S -> : μ*S; I -> : μ*I; R -> : μ*R;";
    private const string Latent =
        "state S = 100, E = 0, I = 1, R = 0; infected E, I; -> S : Λ; S -> : μ*S; E -> : μ*E; I -> : μ*I; R -> : μ*R;";

    public static (string Name, string Text, string R0)[] All { get; } =
    [
        (
            "Kermack and McKendrick's SIR",
            "param β, γ, N; state S = N - I, I = 1, R = 0; infected I; S -> I : β*S*I/N; I -> R : γ*I",
            "β/γ"
        ),
        (
            "SIR, as printed with numbers",
            "β = 0.3, γ = 0.1, N = 1000; S(0) = 999, I(0) = 1, R(0) = 0; infected I; dS/dt = -β*S*I/N;"
                + "dI/dt = β*S*I/N - γ*I; dR/dt = γ*I",
            "β/γ"
        ),
        (
            "SIRS, closed",
            "param β, γ, ω; state S = 990, I = 10, R = 0; infected I; let N = S + I + R; S -> I : β*S*I/N;"
                + "I -> R : γ*I; R -> S : ω*R",
            "β/γ"
        ),
        (
            "Hethcote's endemic SIR",
            "param β, γ, μ; state S = 0.99, I = 0.01; infected I; dS/dt = μ - β*S*I - μ*S; dI/dt = β*S*I - (γ + μ)*I",
            "β/(γ + μ)"
        ),
        (
            "SEIR with births",
            "param Λ, β, σ, γ, μ;" + Latent + "S -> E : β*S*I; E -> I : σ*E; I -> R : γ*I",
            "β*σ*Λ/(μ*(σ + μ)*(γ + μ))"
        ),
        (
            "SEIRS with deaths from disease",
            "param Λ, β, σ, γ, μ, α, ω;"
                + Latent
                + "let N = S + E + I + R; S -> E : β*S*I/N; E -> I : σ*E; I -> R : γ*I; I -> : α*I; R -> S : ω*R",
            "β*σ/((σ + μ)*(γ + μ + α))"
        ),
        (
            "Capasso and Serio's saturation",
            "param Λ, β, a, γ, μ;" + Open + "S -> I : β*S*I/(1 + a*I); I -> R : γ*I",
            "β*Λ/(μ*(γ + μ))"
        ),
        (
            "Xiao and Ruan's psychological effect",
            "param Λ, k, a, γ, μ, ω;" + Open + "S -> I : k*S*I/(1 + a*I^2); I -> R : γ*I; R -> S : ω*R",
            "k*Λ/(μ*(γ + μ))"
        ),
        (
            "Zhang and Liu's saturated treatment",
            "param Λ, β, r, a, γ, μ;" + Open + "S -> I : β*S*I; I -> R : γ*I + r*I/(1 + a*I)",
            "β*Λ/(μ*(γ + μ + r))"
        ),
        (
            "Vaccination at birth",
            "param β, γ, μ, p; state S = 0.5, I = 0.01, R = 0.49; infected I;"
                + "dS/dt = μ*(1 - p) - β*S*I - μ*S; dI/dt = β*S*I - (γ + μ)*I; dR/dt = μ*p + γ*I - μ*R",
            "β*(1 - p)/(γ + μ)"
        ),
        (
            "Kribs-Zaleta and Velasco-Hernández's vaccine",
            "param β, c, μ, φ, θ, σ; state S = 0.99, I = 0.01, V = 0; infected I; -> S : μ;"
                + "S -> I : β*S*I; V -> I : σ*β*V*I; I -> S : c*I; S -> V : φ*S; V -> S : θ*V; S -> : μ*S;"
                + "I -> : μ*I; V -> : μ*V",
            "β*(μ + θ + σ*φ)/((μ + c)*(μ + θ + φ))"
        ),
        (
            "Cui, Sun and Zhu's media",
            "param b, K, β, m, c, d, γ; state S = 100, E = 0, I = 1; infected E, I; -> S : b*S*(1 - S/K);"
                + "S -> E : β*exp(-m*I)*S*I; E -> I : c*E; E -> : d*E; I -> : γ*I",
            "β*c*K/(γ*(c + d))"
        ),
        (
            "Ross and Macdonald",
            "param a, b, c, m, r, g; state x = 0.01, y = 0.01; infected x, y; -> x : m*a*b*y*(1 - x);"
                + "x -> : r*x; -> y : a*c*x*(1 - y); y -> : g*y",
            "sqrt(m*a^2*b*c/(r*g))"
        ),
        (
            "Host and vector, with births",
            "param Λ, A, b, c, γ, μ, ν; state S = 100, I = 1, U = 100, W = 1; infected I, W; -> S : Λ;"
                + "S -> I : b*S*W; S -> : μ*S; I -> : (γ + μ)*I; -> U : A; U -> W : c*U*I; U -> : ν*U;"
                + "W -> : ν*W",
            "sqrt(b*c*Λ*A/(μ*ν^2*(γ + μ)))"
        ),
        (
            "Tien and Earn's water",
            "param βI, βW, γ, μ, α, ξ; state S = 0.99, I = 0.01, W = 0; infected I, W; -> S : μ;"
                + "S -> I : βI*S*I + βW*S*W; S -> : μ*S; I -> : (γ + μ)*I; W' = α*I - ξ*W",
            "(βI + βW*α/ξ)/(γ + μ)"
        ),
        (
            "Arino and others' SLIAR",
            "param β, δ, κ, p, α, η, N; state S = N - I, L = 0, I = 1, A = 0; infected L, I, A;"
                + "S -> L : β*S*(I + δ*A); L -> I : p*κ*L; L -> A : (1 - p)*κ*L; I -> : α*I; A -> : η*A",
            "N*β*(p/α + δ*(1 - p)/η)"
        ),
        (
            "SEIAR with births",
            "param Λ, β, η, σ, p, γ, γA, μ;"
                + Latent
                + "state A = 0; infected A; S -> E : β*S*(I + η*A); E -> I : p*σ*E; E -> A : (1 - p)*σ*E;"
                + "I -> R : γ*I; A -> R : γA*A; A -> : μ*A",
            "β*σ*Λ/(μ*(σ + μ))*(p/(γ + μ) + η*(1 - p)/(γA + μ))"
        ),
        (
            "Ebola, with funerals",
            "param βI, βD, σ, γ, f, b; state S = 0.99, E = 0, I = 0.01, D = 0; infected E, I, D;"
                + "S -> E : S*(βI*I + βD*D); E -> I : σ*E; I -> D : f*γ*I; I -> : (1 - f)*γ*I; D -> : b*D",
            "βI/γ + f*βD/b"
        ),
        (
            "Staged progression",
            "param β1, β2, β3, ν1, ν2, d, μ; state S = 1, I1 = 0.01, I2 = 0, I3 = 0; infected I1, I2, I3;"
                + "-> S : μ; S -> : μ*S; S -> I1 : S*(β1*I1 + β2*I2 + β3*I3); I1 -> I2 : ν1*I1;"
                + "I2 -> I3 : ν2*I2; I1 -> : μ*I1; I2 -> : μ*I2; I3 -> : d*I3",
            "β1/(ν1 + μ) + β2*ν1/((ν1 + μ)*(ν2 + μ)) + β3*ν1*ν2/((ν1 + μ)*(ν2 + μ)*d)"
        ),
        (
            "Tuberculosis, fast and slow",
            "param Λ, β, p, v, μ, μT; state S = 100, L = 0, T = 1; infected L, T; -> S : Λ;"
                + "S -> L : (1 - p)*β*S*T; S -> T : p*β*S*T; L -> T : v*L; S -> : μ*S; L -> : μ*L;"
                + "T -> : (μ + μT)*T",
            "β*Λ*(p*μ + v)/(μ*(v + μ)*(μ + μT))"
        ),
        (
            "Feng and others' reinfection",
            "param Λ, β, p, k, r, μ; state S = 100, E = 0, I = 1; infected E, I; let N = S + E + I;"
                + "-> S : Λ; S -> E : β*S*I/N; E -> I : k*E + p*β*E*I/N; I -> S : r*I; S -> : μ*S; E -> : μ*E;"
                + "I -> : μ*I",
            "β*k/((k + μ)*(r + μ))"
        ),
        (
            "Relapse",
            "param Λ, β, γ, η, μ;" + Open + "infected R; S -> I : β*S*I; I -> R : γ*I; R -> I : η*R",
            "β*Λ*(η + μ)/(μ^2*(γ + η + μ))"
        ),
        (
            "Two strains",
            "param Λ, β1, β2, γ1, γ2, μ; state S = 100, I1 = 1, I2 = 1; infected I1, I2; -> S : Λ;"
                + "S -> : μ*S; S -> I1 : β1*S*I1; S -> I2 : β2*S*I2; I1 -> : (γ1 + μ)*I1; I2 -> : (γ2 + μ)*I2",
            "max(β1*Λ/(μ*(γ1 + μ)), β2*Λ/(μ*(γ2 + μ)))"
        ),
        (
            "Nowak and May's virus",
            "param λ, d, β, a, k, u; state x = 100, y = 0, v = 1; infected y, v; -> x : λ; x -> : d*x;"
                + "x -> y : β*x*v; y -> : a*y; v' = k*y - u*v",
            "β*λ*k/(a*d*u)"
        ),
        (
            "A fixed latent period",
            "param Λ, β, τ, γ, μ;" + Latent + "S -> E : β*S*I; E -> I : after τ; I -> R : γ*I",
            "β*Λ*exp(-μ*τ)/(μ*(γ + μ))"
        ),
        (
            "Cooke's delay, as printed",
            "param Λ, β, τ, γ, μ; state S = 100, I = 1; infected I; dS/dt = Λ - β*S*I - μ*S;"
                + "dI/dt = β*exp(-μ*τ)*S(t - τ)*I(t - τ) - (γ + μ)*I",
            "β*Λ*exp(-μ*τ)/(μ*(γ + μ))"
        ),
        (
            "A fixed infectious period",
            "param β, τ; state S = 0.99, I = 0.01; infected I; S -> I : β*S*I; I -> S : after τ",
            "β*τ"
        ),
        (
            "Erlang latency",
            "param Λ, β, D, γ, μ;" + Latent + "S -> E : β*S*I; E -> I : after D in 3 stages; I -> R : γ*I",
            "β*Λ*(3/(3 + μ*D))^3/(μ*(γ + μ))"
        ),
        (
            "Two groups",
            "index g = 1..2; param β[g, g], γ; state S[g] = 0.99, I[g] = 0.01; infected I;"
                + "S[g] -> I[g] : S[g]*sum(h in g, β[g, h]*I[h]); I[g] -> S[g] : γ*I[g]",
            "(β[1, 1] + β[2, 2] + sqrt((β[1, 1] - β[2, 2])^2 + 4*β[1, 2]*β[2, 1]))/(2*γ)"
        ),
        (
            "Proportionate mixing",
            "index g = 1..3; param a[g], γ; state S[g] = 0.99, I[g] = 0.01; infected I;"
                + "S[g] -> I[g] : a[g]*S[g]*sum(h in g, a[h]*I[h]); I[g] -> : γ*I[g]",
            "(a[1]^2 + a[2]^2 + a[3]^2)/γ"
        ),
    ];
}
