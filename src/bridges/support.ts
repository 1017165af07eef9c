export type Via = 'usb' | 'serial';

/** The ways in which this browser can reach a bridge. */
export interface BridgeSupport {
  readonly usb: boolean;
  readonly serial: boolean;
  /** Why WebUSB is missing, or both are, and what to do about it. */
  readonly reason?: string;
}

export const FRAME_REFUSAL =
  'This frame may not use USB or serial devices. Open the page in its own tab, or give its <iframe> the attribute allow="usb; serial".';

const MISSING: Record<Via, string> = {
  usb: 'This browser has no WebUSB. Use Chrome, Edge or Opera on a computer, or Chrome on Android.',
  serial: 'This browser has no Web Serial. Use Chrome, Edge, Opera or Firefox 151 on a computer.',
};

interface Policy {
  allowsFeature(feature: string): boolean;
}

/** What a page, a worker or Node may each lack. */
interface Scope {
  readonly navigator?: Partial<Navigator>;
  readonly isSecureContext?: boolean;
  readonly document?: { permissionsPolicy?: Policy; featurePolicy?: Policy };
}

/** Why this page cannot use an API, or `undefined` if it can. */
export function obstacleTo(via: Via): string | undefined {
  const { navigator, isSecureContext, document } = globalThis as Scope;
  if (isSecureContext === false) {
    return 'Browsers offer USB and serial devices to secure pages only. Open this page over https:// or from localhost.';
  }
  if (!navigator?.[via]) return MISSING[via];
  // Chromium keeps the API in a frame that may not use it.
  const policy = document?.permissionsPolicy ?? document?.featurePolicy;
  return policy?.allowsFeature(via) === false ? FRAME_REFUSAL : undefined;
}

/** Which ways to a bridge this page has. It asks the user nothing. */
export function bridgeSupport(): BridgeSupport {
  const reason = obstacleTo('usb');
  const serial = obstacleTo('serial') === undefined;
  if (reason === undefined) return { usb: true, serial };
  const alternative = serial ? ' A Raspberry Pi Pico also works here, over Web Serial.' : '';
  return { usb: false, serial, reason: reason + alternative };
}
