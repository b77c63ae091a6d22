// Importing this registers the extension, as importing one of Babylon's own does.
import { registerGLTFExtension } from '@babylonjs/loaders/glTF/2.0/glTFLoaderExtensionRegistry.js';
import { EXTENSION_NAME } from '../../core/gltfExtension.js';
import { SphereSetExtension } from './SphereSetExtension.js';

export { selectVariant, variantNames } from './variants.js';

registerGLTFExtension(EXTENSION_NAME, true, (loader) => new SphereSetExtension(loader));
