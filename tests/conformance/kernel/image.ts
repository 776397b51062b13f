/** Builds the guest: Debian's kernel, and an initramfs with Debian's tools, this Node and the built rf04. */
import { buildSync } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export interface Image {
  kernel: string;
  initramfs: string;
  /** The guest's copy, which later builds leave alone. */
  rf04: string;
  versions: string;
}

const PROJECT = join(__dirname, '../../..');
const TOOLS = ['busybox-static', 'cc-tool', 'usbip'];
/** They have to match the C library, which comes from this machine. */
const HOST_LIBRARIES = /^(libc6|libgcc-s1|libstdc\+\+6)$/;
const SHIPPED = [
  'dist/rf04.js',
  'dist/commands.js',
  'dist/calc.js',
  'resources/firmware/images',
  'resources/udev',
  'node_modules/usb',
  'node_modules/@node-usb',
];
// prettier-ignore
const MODULES = [
  'virtio', 'virtio_ring', 'virtio_pci_legacy_dev', 'virtio_pci_modern_dev', 'virtio_pci', 'virtio_console',
  'usb-common', 'usbcore', 'usbip-core', 'vhci-hcd',
];

const INIT = `#!/bin/busybox sh
/bin/busybox --install -s /bin
export PATH=/bin HOME=/root
mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t devtmpfs devtmpfs /dev
chmod 1777 /tmp
ip link set lo up
depmod
modprobe -a ${MODULES.join(' ')}
timeout 60 sh -c 'until [ -e /dev/vport*p1 ]; do sleep 0.1; done'
node /agent.js /dev/vport*p1
poweroff -f
`;

function shell(cwd: string, command: string): string {
  return execFileSync('sh', ['-ec', command], { cwd, encoding: 'utf8', stdio: 'pipe' }).trim();
}

function dependencies(names: string): string[] {
  const listing = shell('/', `LC_ALL=C apt-cache depends --important ${names}`);
  // A virtual package is in angle brackets, with a real one on the next line.
  return [...listing.matchAll(/Depends: (?:<.*>\s+)?(\S+)/g)].map(([, name]) => name);
}

/** Unpacks Debian's packages without installing them. A second run in the same folder finds them there. */
function fetchPackages(folder: string): string {
  const [downloads, unpacked] = [join(folder, 'downloads'), join(folder, 'debian')];
  if (existsSync(unpacked)) return unpacked;
  mkdirSync(downloads, { recursive: true });
  const libraries = dependencies(TOOLS.join(' ')).filter(
    (name) => name.startsWith('lib') && !HOST_LIBRARIES.test(name),
  );
  const names = [...dependencies('linux-image-amd64'), ...TOOLS, ...libraries];
  shell(downloads, `apt-get download ${names.join(' ')}; for deb in *.deb; do dpkg-deb -x "$deb" tree; done`);
  renameSync(join(downloads, 'tree'), unpacked);
  return unpacked;
}

export function buildImage(folder: string): Image {
  const debian = fetchPackages(folder);
  const root = join(folder, 'guest-root');
  const find = (name: string): string =>
    shell(debian, `find "$PWD" -type f -name '${name}' ! -path '*/share/*' | head -1`);
  const copy = (from: string, to: string): void =>
    cpSync(from, join(root, to), { recursive: true, dereference: true });
  const write = (path: string, text: string): void => writeFileSync(join(root, path), text, { mode: 0o755 });

  rmSync(root, { recursive: true, force: true });
  for (const name of ['bin', 'dev', 'etc', 'proc', 'root', 'sys', 'tmp', 'var/run'])
    mkdirSync(join(root, name), { recursive: true });
  for (const path of SHIPPED) copy(join(PROJECT, path), `opt/rf04/${path}`);
  for (const name of ['busybox', 'cc-tool', 'usbip']) copy(find(name), `bin/${name}`);
  copy(process.execPath, 'bin/node');
  const kernel = find('vmlinuz-*');
  const modules = `lib/modules/${kernel.split('vmlinuz-').at(-1)}`;
  for (const name of MODULES) {
    const module = find(`${name}.ko*`);
    // Without a file, it is built into the kernel.
    if (module)
      shell(
        root,
        `mkdir -p ${modules}; bin/busybox ${module.endsWith('.xz') ? 'xzcat' : 'cat'} '${module}' > ${modules}/${name}.ko`,
      );
  }
  const search = ['lib', 'usr/lib'].map((lib) => join(debian, lib, 'x86_64-linux-gnu')).join(':');
  const linked = shell(
    root,
    `LD_LIBRARY_PATH='${search}' ldd bin/node bin/cc-tool bin/usbip $(find opt -name '*gnu.node')`,
  );
  const missing = linked.match(/(\S+) => not found/);
  if (missing) throw new Error(`${missing[1]} is not on this machine. Install the package that has it.`);
  for (const [, path] of linked.matchAll(/\s(\/.*) \(0x/g)) copy(path, path.replace(debian, ''));
  buildSync({
    entryPoints: [join(__dirname, 'agent.ts')],
    bundle: true,
    platform: 'node',
    outfile: join(root, 'agent.js'),
  });
  write('init', INIT);
  write('bin/rf04', '#!/bin/sh\nexec node /opt/rf04/dist/rf04.js "$@"\n');
  write('etc/passwd', 'root:x:0:0::/root:/bin/sh\nuser:x:1000:1000::/tmp:/bin/sh\n');
  shell(root, 'chmod -R a+rX .; find . | bin/busybox cpio -o -H newc -R 0:0 > ../initramfs.cpio');

  const packages = readdirSync(join(folder, 'downloads')).filter((name) =>
    /^(linux|cc-tool|usbip|libusb)/.test(name),
  );
  return {
    kernel,
    initramfs: join(folder, 'initramfs.cpio'),
    rf04: join(root, 'opt/rf04/dist/rf04.js'),
    versions: packages.map((name) => decodeURIComponent(name).split('_').slice(0, 2).join(' ')).join(', '),
  };
}
