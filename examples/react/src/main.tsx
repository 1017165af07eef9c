// To run it: npm run example react
import 'epaper-panel/react';
import { StrictMode, useState } from 'react';
import { createRoot } from 'react-dom/client';

function Badge() {
  const [name, setName] = useState('Your name');
  const [status, setStatus] = useState('Not sent yet.');
  return (
    <>
      <label>
        Name <input value={name} onChange={({ target }) => setName(target.value)} />
      </label>
      <epaper-panel
        panel="gdem0266t90"
        noDrop
        onepaper-done={({ detail }) => setStatus(`Last refresh: ${detail.mode}.`)}
        onepaper-error={({ detail }) => setStatus(detail.error.message)}
      >
        <div slot="picture" style={{ display: 'grid', placeContent: 'center', fontSize: 40 }}>
          {name}
        </div>
      </epaper-panel>
      <p>{status}</p>
    </>
  );
}

createRoot(document.querySelector('main')!).render(
  <StrictMode>
    <Badge />
  </StrictMode>,
);
