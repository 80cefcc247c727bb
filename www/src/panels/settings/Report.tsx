import { labelOf } from '../../state/labels';
import { setReportSetting, today } from '../../state/report';
import { review, scenario } from '../../state/workspace';
import { Disclosure, type FieldProps, format } from '../../ui';
import { FormContext, TextSetting, useFaulty } from '../form';

function ReportSetting({ of, ...props }: Partial<FieldProps> & { of: string }) {
  return <TextSetting path={`report.${of}`} label={labelOf(`report.${of}`)} {...props} />;
}

export function ReportFields() {
  const form = { values: scenario.value, problems: review.value.problems, assumed: [], set: setReportSetting };
  return (
    <FormContext.Provider value={form}>
      <div class="fields">
        <ReportSetting of="title" wide placeholder="Stope design" />
        <ReportSetting of="author" wide placeholder="None" help="The person or firm that answers for it." />
        <ReportSetting of="date" placeholder={today()} help="If empty, the day of the download." />
        <ReportSetting of="currency" placeholder="$" help="Such as US$, € or ZAR. Nothing is converted." />
      </div>
    </FormContext.Provider>
  );
}

export function Report() {
  const currency = format.currency.value;
  return (
    <Disclosure
      title="Report and currency"
      summary={currency === '$' ? 'No currency named' : `In ${currency}`}
      reveal={useFaulty('report')}
    >
      <ReportFields />
    </Disclosure>
  );
}
