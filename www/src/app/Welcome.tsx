import { FolderOpen, Lock, Play } from 'lucide-preact';
import { examples, solveExample } from '../state/examples';
import { busy } from '../state/messages';
import { ExercisesLink } from '../studies/Exercises';
import { Sketch } from './Artwork';
import { chooseFiles } from './FileDrop';

export function Welcome() {
  const waiting = busy.value !== null;
  return (
    <main class="welcome">
      <div class="welcome-body">
        <div class="hero">
          <div>
            <h2>Stope layouts that allow for grade uncertainty</h2>
            <p>
              Give Stopewise a block model, with one estimate or many realisations. It chooses the shaft, levels and
              stopes, proves how close to the best that design is, and shows its risk.
            </p>
            <div class="row wrap">
              <button
                type="button"
                class="button primary large"
                disabled={waiting}
                onClick={() => void solveExample('sparse-lode')}
              >
                <Play size={16} />
                Solve an example
              </button>
              <button type="button" class="button large" disabled={waiting} onClick={chooseFiles}>
                <FolderOpen size={16} />
                Open your block model
              </button>
            </div>
            <p class="small-print">
              <Lock size={14} />
              Free, and runs in this browser. Your files never leave your machine.
            </p>
          </div>
          <Sketch />
        </div>
        <section>
          <h3>Ways to start</h3>
          <div class="starts">
            {examples.value.map(({ name, title, description }) => (
              <button key={name} type="button" class="card" disabled={waiting} onClick={() => void solveExample(name)}>
                <strong>{title}</strong>
                <span>{description}</span>
              </button>
            ))}
            <button type="button" class="card own" disabled={waiting} onClick={chooseFiles}>
              <strong>Drop files anywhere</strong>
              <span>CSV, text, Excel or GSLIB, zipped or not. A scenario or a saved project opens too.</span>
            </button>
          </div>
        </section>
        <div class="muted">
          Learning or teaching stope design? Work through the <ExercisesLink>exercises</ExercisesLink>. The model is
          that of the paper by{' '}
          <a href="https://doi.org/10.1080/17480930.2021.1968707" target="_blank" rel="noreferrer">
            Furtado e Faria, Dimitrakopoulos and Pinto (2021)
          </a>
          .
        </div>
      </div>
    </main>
  );
}
