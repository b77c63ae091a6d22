import { FileLoader, Loader } from 'three';
import { SphereSet } from './SphereSet.js';

/** Loads a `.ktx2` file from `lustra bake`. */
export class SphereSetLoader extends Loader<SphereSet> {
    override load(
        url: string,
        onLoad: (set: SphereSet) => void,
        onProgress?: (event: ProgressEvent) => void,
        onError: (error: unknown) => void = console.error,
    ): void {
        const onBytes = (bytes: string | ArrayBuffer): void => {
            let set: SphereSet;
            try {
                set = new SphereSet(bytes as ArrayBuffer);
            } catch (error) {
                onError(error);
                this.manager.itemError(url);
                return;
            }

            onLoad(set);
        };
        new FileLoader(this.manager)
            .setPath(this.path)
            .setResponseType('arraybuffer')
            .setRequestHeader(this.requestHeader)
            .setWithCredentials(this.withCredentials)
            .load(url, onBytes, onProgress, onError);
    }
}
