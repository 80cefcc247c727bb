export { LineChart, type Series } from './LineChart';
export { extent, Key, Marker, Plot, seriesColour } from './Plot';
export { FORECAST_KEY, RISK_KEY, RiskChart, type RiskRow } from './RiskChart';
export { Waterfall } from './Waterfall';
