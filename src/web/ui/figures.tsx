import './figures.css';

export interface Figure {
  name: string;
  value: string;
  note?: string;
}

export const Figures = ({ figures }: { figures: Figure[] }) => (
  <dl class="figures">
    {figures.map(({ name, value, note }) => (
      <div key={name}>
        <dt>{name}</dt>
        <dd class="figure-value">{value}</dd>
        {note && <dd class="note">{note}</dd>}
      </div>
    ))}
  </dl>
);
