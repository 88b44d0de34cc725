hicp: {title: "HICP, all items", frequency: M, kind: index, areas: &europe [EA, AT, BE, BG, CY, CZ, DE, DK, EE, EL, ES, FI, FR, HR, HU, IE, IT, LT, LU, LV, MT, NL, PL, PT, RO, SE, SI, SK]}
hicp_core: {title: HICP without food and energy, frequency: M, kind: index, areas: *europe}
hicp_food: {title: "HICP, food", frequency: M, kind: index, areas: *europe}
hicp_energy: {title: "HICP, energy", frequency: M, kind: index, areas: *europe}
gdp: {title: Real GDP, frequency: Q, kind: index, adjusted: true, areas: [EA, AT, BE, BG, CY, CZ, DE, DK, EE, EL, ES, FI, FR, HR, HU, IE, IT, LT, LU, LV, MT, NL, PL, PT, RO, SE, SI, SK, US]}
import_deflator: {title: Import deflator, frequency: Q, kind: index, adjusted: true, areas: *europe}
export_deflator: {title: Export deflator, frequency: Q, kind: index, adjusted: true, areas: [AT, BE, BG, CY, CZ, DE, DK, EE, EL, ES, FI, FR, HR, HU, IE, IT, LT, LU, LV, MT, NL, PL, PT, RO, SE, SI, SK, CH, "NO", UK, US]}
ppi: {title: Producer prices, frequency: M, kind: index, areas: *europe}
industrial_production: {title: Industrial production, frequency: M, kind: index, adjusted: true, areas: *europe}
import_price: {title: Import prices, frequency: M, kind: index, areas: [CZ, HU, PL, RO]}
fx_eur: {title: Currency per euro, frequency: M, kind: index, rise: depreciation, areas: [CZ, DK, HU, PL, RO, SE, US]}
neer: {title: Nominal effective exchange rate, frequency: M, kind: index, rise: appreciation, areas: *europe}
reer: {title: Real effective exchange rate, frequency: M, kind: index, rise: appreciation, areas: *europe}
short_rate: {title: Three-month rate, frequency: M, kind: rate, areas: [EA, CZ, DK, HU, PL, RO, SE, US]}
overnight_rate: {title: Overnight rate, frequency: M, kind: rate, areas: [EA, CZ, HU, PL, RO, US]}
shadow_rate_krippner: {title: Shadow rate (Krippner), frequency: M, kind: rate, areas: [EA, US]}
shadow_rate_wuxia: {title: Shadow rate (Wu and Xia), frequency: M, kind: rate, areas: [EA, US]}
oil: {title: "Brent oil, dollars", frequency: M, kind: index, areas: [WORLD]}
awm_hex: {title: "Area-Wide Model: HICP without energy", frequency: Q, kind: index, areas: [EA]}
awm_een: {title: "Area-Wide Model: effective exchange rate", frequency: Q, kind: index, rise: depreciation, areas: [EA]}
awm_ywd: {title: "Area-Wide Model: world GDP deflator", frequency: Q, kind: index, adjusted: true, areas: [EA]}
awm_stn: {title: "Area-Wide Model: short rate", frequency: Q, kind: rate, areas: [EA]}
awm_yer: {title: "Area-Wide Model: real GDP", frequency: Q, kind: index, adjusted: true, areas: [EA]}
